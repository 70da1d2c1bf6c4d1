import { isObject, type Row } from "../common/instances";
import { fieldReader } from "./decode";
import { badRepresentation } from "./errors";
import type { EntityPlan, Shape, ShapeField } from "./plan";

/** How many values that are not null a representation has for a key, or `UNFILLED`. */
type Score = (value: unknown) => number;

const UNFILLED = -Infinity;

/** Gives the index of the most specific key that a representation fills. */
export function prepareKeyChoice(entity: EntityPlan): (representation: Row) => number {
  // Among keys with equal scores the first wins, so the longer key has to come first.
  const candidates = entity.keys
    .map((key, index) => ({ index, size: sizeOf(key.shape), score: scoreShape(key.shape) }))
    .sort((a, b) => b.size - a.size);
  const keys = entity.keys.map((key) => `"${key.fields}"`).join(" or ");
  const message = `Expected a representation of ${entity.type.name} to have the fields of the key ${keys}.`;

  return (representation) => {
    let chosen = -1;
    let best = UNFILLED;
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
    if (!isObject(value)) return UNFILLED;
    let total = 0;
    for (const field of fields) total += field.score(field.read(value));
    return total;
  };
}

function scoreField(field: ShapeField, level: number): Score {
  const ifNull = field.nullableByDepth[level] ? 0 : UNFILLED;
  let inner: Score | undefined;
  if (level < field.nullableByDepth.length - 1) {
    const scoreItem = scoreField(field, level + 1);
    inner = (list) =>
      Array.isArray(list) && list.some((item) => scoreItem(item) < 0) ? UNFILLED : 1;
  } else if (field.shape) {
    inner = scoreShape(field.shape);
  }
  return (value) => {
    if (value === undefined) return UNFILLED;
    if (value === null) return ifNull;
    return inner ? inner(value) : 1;
  };
}
