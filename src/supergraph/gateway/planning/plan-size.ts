import { isType } from "graphql";
import { isObject } from "../../../common/instances";
import { SupergraphSchema } from "../schema/supergraph-schema";
import { PlannedStep } from "./planned-step";

// Bytes in a 64-bit V8.
const word = 8;
const objectHeader = 24;
const arrayHeader = 48;
const mapHeader = 200;
const stringHeader = 16;
/** A step works out how to look up its entities when it first runs. */
const lookupBytes = 700;

/** Estimates the memory that a plan keeps alive, without the schema, which all plans share. */
export function estimateBytes(plan: object): number {
  const seen = new Set<unknown>([plan]);
  let bytes = 0;
  // A Set's iterator also visits what is added on the way.
  for (const value of seen) {
    if (typeof value === "string") bytes += stringHeader + value.length;
    if (!isObject(value) || value instanceof SupergraphSchema || isSchemaType(value)) continue;
    const isMap = value instanceof Map;
    const parts: unknown[] = isMap ? [...value].flat() : Object.values(value);
    bytes += isMap ? mapHeader : Array.isArray(value) ? arrayHeader : objectHeader;
    bytes += parts.length * word * (isMap ? 2 : 1);
    if (value instanceof PlannedStep && value.isEntityFetch) bytes += lookupBytes;
    for (const part of parts) seen.add(part);
  }
  return bytes;
}

/** `isType` alone is slow to say no outside production. */
function isSchemaType(value: object): boolean {
  return Symbol.toStringTag in value && isType(value);
}
