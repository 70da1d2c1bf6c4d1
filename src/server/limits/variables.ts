import { type GraphQLError, Kind, type ValueNode } from "graphql";
import { limitExceeded, type Limits } from "./limits";
import type { MeasuredOperation } from "./selections";

// Each read of one of graphql-js's exports goes through getters, which shows in a small request.
const { LIST, VARIABLE } = Kind;

export type Inputs = Readonly<Record<string, unknown>> | null | undefined;

/** The limits that depend on a request's variables, and so cannot be cached with its document. */
export function checkVariables(
  operation: MeasuredOperation,
  variables: Inputs,
  limits: Limits,
): GraphQLError | undefined {
  let representations = 0;
  for (const value of operation.representations) {
    representations += countItems(value, operation, variables);
  }
  if (representations > limits.representations) return limitExceeded("representations", limits);
  if (variables && isDeeper(variables, limits.variableDepth)) {
    return limitExceeded("variableDepth", limits);
  }
  return undefined;
}

function countItems(value: ValueNode, operation: MeasuredOperation, variables: Inputs): number {
  if (value.kind === LIST) return value.values.length;
  if (value.kind !== VARIABLE) return 1;
  const name = value.name.value;
  if (variables && Object.hasOwn(variables, name)) {
    const given = variables[name];
    return Array.isArray(given) ? given.length : 1;
  }
  const definitions = operation.node.variableDefinitions;
  const fallback = definitions?.find(({ variable }) => variable.name.value === name)?.defaultValue;
  return fallback ? countItems(fallback, operation, variables) : 0;
}

/** Whether more than `levels` of lists and objects lie inside the container. */
function isDeeper(container: object, levels: number): boolean {
  if (levels < 0) return true;
  if (Array.isArray(container)) {
    for (const item of container as unknown[]) {
      if (typeof item === "object" && item !== null && isDeeper(item, levels - 1)) return true;
    }
    return false;
  }
  for (const key in container) {
    const item = (container as Record<string, unknown>)[key];
    if (typeof item === "object" && item !== null && isDeeper(item, levels - 1)) return true;
  }
  return false;
}
