import { GraphQLID, GraphQLString, type GraphQLLeafType } from "graphql";
import { defineValue, instantiator, isObject, kindOf, type Row } from "../common/instances";
import { badRepresentation } from "./errors";
import type { Shape, ShapeField } from "./plan";

type Decode = (value: unknown) => unknown;

/** Copies the fields of a representation into `target`, as the class's properties would hold them. */
export type Fill = (representation: Row, target: Row) => Row;

export function prepareFill(shape: Shape, path = shape.typeName): Fill {
  const prototype = (shape.class?.prototype ?? Object.prototype) as object;
  const fields = shape.fields.map((field) => ({
    name: field.name,
    property: field.property,
    isInherited: field.name in Object.prototype,
    decode: prepareValue(field, `${path}.${field.name}`, field.nullableByDepth.length - 1),
    shadows: field.property in prototype,
  }));
  return (representation, target) => {
    for (const field of fields) {
      const sent = representation[field.name];
      if (sent === undefined || (field.isInherited && !Object.hasOwn(representation, field.name)))
        continue;
      const value = sent === null ? null : field.decode(sent);
      if (field.shadows) defineValue(target, field.property, value);
      else target[field.property] = value;
    }
    return target;
  };
}

/** A field may be called `constructor` or `toString`, which every parsed object seems to have. */
export function fieldReader(name: string): (representation: Row) => unknown {
  if (name in Object.prototype) return (row) => (Object.hasOwn(row, name) ? row[name] : undefined);
  return (row) => row[name];
}

function prepareValue(field: ShapeField, path: string, listDepth: number): Decode {
  if (listDepth === 0) {
    return field.leaf ? prepareLeaf(field.leaf, path) : prepareObject(field.shape!, path);
  }
  const decodeItem = prepareValue(field, path, listDepth - 1);
  return (value) => {
    if (!Array.isArray(value)) throw mismatch(path, "a list", value);
    return value.map((item: unknown) => (item === null ? null : decodeItem(item)));
  };
}

function prepareLeaf(type: GraphQLLeafType, path: string): Decode {
  const attempt: Decode = (value) => {
    try {
      return type.parseValue(value);
    } catch {
      return undefined; // The scalar's own message quotes the value, so ours replaces it.
    }
  };
  const parse: Decode = (value) => {
    let parsed = attempt(value);
    // graphql-scalars' Byte is sent in a form that its own parseValue rejects.
    if (parsed === undefined && isBufferJson(value)) parsed = attempt(Buffer.from(value.data));
    if (parsed === undefined) throw mismatch(path, `a valid ${type.name}`, value);
    if (Number.isInteger(value) && !Number.isSafeInteger(value) && typeof parsed !== "number") {
      throw badRepresentation(
        `The number for ${path} in the representation is too large to be exact. Send it as a string.`,
      );
    }
    return parsed;
  };
  const isText = type === GraphQLID || type === GraphQLString;
  return isText ? (value) => (typeof value === "string" ? value : parse(value)) : parse;
}

export function isBufferJson(value: unknown): value is { data: number[] } {
  if (!isObject(value) || value.type !== "Buffer" || !Array.isArray(value.data)) return false;
  return value.data.every((byte: unknown) => typeof byte === "number" && (byte & 255) === byte);
}

function prepareObject(shape: Shape, path: string): Decode {
  const prepare = (variant: Shape): ((value: Row) => Row) => {
    const create = instantiator(variant.class);
    const fill = prepareFill(variant, path);
    return (value) => fill(value, create());
  };
  const common = prepare(shape.variants ? { ...shape, class: undefined } : shape);
  const variants = new Map<unknown, (value: Row) => Row>();
  for (const [name, variant] of shape.variants ?? []) variants.set(name, prepare(variant));
  const typeOf = prepareTypeOf(shape);

  return (value) => {
    if (!isObject(value) || Array.isArray(value)) throw mismatch(path, "an object", value);
    const typeName = typeOf(value);
    const decoded = (variants.get(typeName) ?? common)(value);
    if (typeName !== undefined) defineValue(decoded, "__typename", typeName);
    return decoded;
  };
}

/** `@apollo/gateway` sends no `__typename` with a fragment's fields, but they may fit only one type. */
function prepareTypeOf({ fields, variants }: Shape): (value: Row) => string | undefined {
  if (!variants) return () => undefined;
  return (value) => {
    if (typeof value.__typename === "string") return value.__typename;
    const sent = fields.filter(({ name }) => Object.hasOwn(value, name));
    if (!sent.some((field) => field.isConditional)) return undefined;
    const fitting = [...variants.values()].filter((variant) =>
      sent.every(({ name }) => variant.fields.some((field) => field.name === name)),
    );
    return fitting.length === 1 ? fitting[0]!.typeName : undefined;
  };
}

function mismatch(path: string, expected: string, received: unknown): Error {
  return badRepresentation(
    `Expected ${expected} for ${path} in the representation, but got ${kindOf(received)}.`,
  );
}
