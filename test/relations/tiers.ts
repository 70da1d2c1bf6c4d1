import { execute, parse } from "graphql";
import { tiersOf } from "../execution/compare";

export const tierNames = ["graphql-js", "planned", "generated"];

export function executorsOf({ schema }) {
  return { "graphql-js": (request) => execute({ ...request, schema }), ...tiersOf(schema) };
}

/** Runs an operation on one tier, and gives the result as a client would see it. */
export async function runOn(tier, subgraph, text, variableValues = {}, contextValue = undefined) {
  const request = { document: parse(text), variableValues, contextValue };
  return JSON.parse(JSON.stringify(await executorsOf(subgraph)[tier](request)));
}
