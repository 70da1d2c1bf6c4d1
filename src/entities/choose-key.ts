import { isObject, type Row } from "../common/instances";
import { fieldReader } from "./decode";
import { badRepresentation } from "./errors";
import type { EntityPlan, Shape, ShapeField } from "./plan";

/** How many non-null values a representation has for a key, or `INCOMPLETE` if it lacks a field. */
type Score = (value: unknown) => number;

const INCOMPLETE = -Infinity;

/** Finds the index of the most specific key for which a representation has all fields. */
export function prepareKeyChoice(entity: EntityPlan): (representation: Row) => number {
  // Among keys with equal scores the first wins, so the longer key has to come first.
  const candidates = entity.keys
    .map((key, index) => ({ index, size: sizeOf(key.shape), score: scoreShape(key.shape) }))
    .sort((a, b) => b.size - a.size);
  const keys = entity.keys.map((key) => `"${key.fields}"`).join(" or ");
  const message = `Expected a representation of ${entity.type.name} to have the fields of the key ${keys}.`;

  const chooseAny = (representation: Row): number => {
    let chosen = -1;
    let best = INCOMPLETE;
    for (const candidate of candidates) {
      const score = candidate.score(representation);
      if (score > best) {
        best = score;
        chosen = candidate.index;
      }
    }
    if (chosen < 0) throw badRepresentation(message);
    return chosen;
  };
  // Most entities have one key of one field, and get a string for it.
  const [only, ...others] = entity.keys.flatMap((key) => key.shape.fields);
  if (!only?.leaf || others.length > 0) return chooseAny;
  return (representation) =>
    typeof representation[only.name] === "string" ? 0 : chooseAny(representation);
}

function sizeOf(shape: Shape): number {
  return shape.fields.reduce((size, field) => size + (field.shape ? sizeOf(field.shape) : 1), 0);
}

function scoreShape(shape: Shape): Score {
  const fields = shape.fields.map((field) => ({
    read: fieldReader(field.name),
    score: scoreField(field, 0),
  }));
  return (value) => {
    if (!isObject(value)) return INCOMPLETE;
    let total = 0;
    for (const field of fields) total += field.score(field.read(value));
    return total;
  };
}

function scoreField(field: ShapeField, level: number): Score {
  const ifNull = field.nullableByDepth[level] ? 0 : INCOMPLETE;
  let inner: Score | undefined;
  if (level < field.nullableByDepth.length - 1) {
    const scoreItem = scoreField(field, level + 1);
    inner = (list) =>
      Array.isArray(list) && list.some((item) => scoreItem(item) < 0) ? INCOMPLETE : 1;
  } else if (field.shape) {
    inner = scoreShape(field.shape);
  }
  return (value) => {
    if (value === undefined) return INCOMPLETE;
    if (value === null) return ifNull;
    return inner ? inner(value) : 1;
  };
}
