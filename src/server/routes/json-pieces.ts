import type { FormattedExecutionResult } from "graphql";

const longList = 1200;
const itemsPerPiece = 400;

/**
 * The JSON of a result whose one field is a long list, as `_entities` is, in pieces that join up to
 * it. V8 maps fresh memory for each string above 128 KB, which costs as much as writing the JSON.
 * Undefined for any other result.
 */
export function jsonPieces(result: FormattedExecutionResult): string[] | undefined {
  const { errors, data, extensions } = result;
  if (errors || extensions || !data) return undefined;
  const keys = Object.keys(data);
  const list = data[keys[0]!];
  if (keys.length > 1 || !Array.isArray(list) || list.length < longList) return undefined;

  const pieces = [`{"data":{${JSON.stringify(keys[0])}:[`];
  for (let start = 0; start < list.length; start += itemsPerPiece) {
    if (start > 0) pieces.push(",");
    pieces.push(JSON.stringify(list.slice(start, start + itemsPerPiece)).slice(1, -1));
  }
  pieces.push("]}}\n");
  return pieces;
}
