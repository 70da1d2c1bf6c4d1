import type { DocumentNode, GraphQLError, OperationDefinitionNode } from "graphql";
import { findOperation, operationNotFound } from "./documents";
import type { Ticket } from "./limits/load";
import { checkVariables, type Variables } from "./limits/variables";
import type { Recording } from "./operation-record";
import type { Runtime } from "./runtime";

export interface GraphQLRequest {
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Variables;
}

export type CheckedRequest =
  | { document: DocumentNode; operation: OperationDefinitionNode; errors?: undefined }
  | { document?: undefined; operation?: undefined; errors: readonly GraphQLError[] };

/** All that must hold before an operation may run. */
export function checkRequest(
  { documents, limits }: Runtime,
  { query, operationName, variables }: GraphQLRequest,
  ticket?: Ticket,
  recording?: Recording,
): CheckedRequest {
  const checked = documents.check(query, ticket);
  if (checked.errors) return checked;
  const operation = findOperation(checked, operationName);
  if (!operation) return { errors: [operationNotFound(operationName)] };
  if (recording) recording.operation = operation.node;
  const excess = checkVariables(operation, variables, limits);
  return excess ? { errors: [excess] } : { document: checked.document, operation: operation.node };
}
