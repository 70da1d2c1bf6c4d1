import type { DocumentNode, GraphQLError, OperationDefinitionNode } from "graphql";
import { isRecord } from "../common/instances";
import { findOperation, operationNotFound } from "./documents";
import type { Reservation } from "./limits/load";
import { checkVariables, type Variables } from "./limits/variables";
import type { Recording } from "./operation-record";
import type { ServerState } from "./server-state";

export interface GraphQLRequest {
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Variables;
}

export function isGraphQLRequest(
  value: unknown,
): value is GraphQLRequest & Record<string, unknown> {
  if (!isRecord(value)) return false;
  const { query, operationName, variables } = value;
  return (
    typeof query === "string" &&
    (operationName == null || typeof operationName === "string") &&
    (variables == null || isRecord(variables))
  );
}

export type CheckedRequest =
  | { document: DocumentNode; operation: OperationDefinitionNode; errors?: undefined }
  | { document?: undefined; operation?: undefined; errors: readonly GraphQLError[] };

/** Parses and validates a request, selects its operation, and checks it against the limits. */
export function checkRequest(
  { documents, limits }: ServerState,
  { query, operationName, variables }: GraphQLRequest,
  reservation?: Reservation,
  recording?: Recording,
): CheckedRequest {
  const checked = documents.check(query, reservation);
  if (checked.errors) return checked;
  const operation = findOperation(checked, operationName);
  if (!operation) return { errors: [operationNotFound(operationName)] };
  if (recording) recording.operation = operation.node;
  const limitError = checkVariables(operation, variables, limits);
  return limitError
    ? { errors: [limitError] }
    : { document: checked.document, operation: operation.node };
}
