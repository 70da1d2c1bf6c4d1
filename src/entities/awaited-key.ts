import { isObject, type Row } from "../common/instances";
import type { Shape, ShapeField } from "./plan";

/**
 * A row's key as a reference would hold it, for a row that has parts of it behind promises, as lazy
 * relations and asynchronous getters are. Rejects if a part is missing.
 */
export async function awaitedKey(row: unknown, shape: Shape): Promise<Row> {
  if (!isObject(row)) throw new Error(`Expected an object for ${shape.typeName}.`);
  const key = Object.create(null) as Row;
  for (const field of shape.fields) {
    key[field.property] = await awaitedValue(field.read(row), field, field.levels.length - 1);
  }
  return key;
}

async function awaitedValue(read: unknown, field: ShapeField, listDepth: number): Promise<unknown> {
  const value = await read;
  if (value === null) return null;
  if (value === undefined) throw new Error(`The row has no ${field.property}.`);
  if (listDepth === 0) return field.shape ? awaitedKey(value, field.shape) : value;
  return Promise.all((value as unknown[]).map((item) => awaitedValue(item, field, listDepth - 1)));
}
