import { reasonOf } from "./errors";

/** Turns a custom scalar's JSON into the value that a program works with, and back. */
export interface ScalarCodec<Value, Json> {
  /** Gets each value of the scalar in a result, but never null. */
  decode(json: Json): Value;
  /** Gets each value of the scalar in the variables, but never null. */
  encode(value: Value): Json;
}

/**
 * Where a value holds scalars that have a codec: the name of a scalar or of an input type, a list
 * of a shape, or some fields of an object.
 */
export type ScalarPositions =
  string | readonly [ScalarPositions] | { readonly [key: string]: ScalarPositions };

export type BuiltInCodec = keyof typeof builtInCodecs;

/** What `subgraft client` writes into a document, so that the client needs no schema. */
export interface ScalarPlan {
  readonly data: ScalarPositions;
  readonly variables: ScalarPositions;
  readonly codecs: Readonly<Record<string, BuiltInCodec | ScalarCodec<unknown, unknown>>>;
  /** By name, since input types may hold themselves. */
  readonly inputs: Readonly<Record<string, ScalarPositions>>;
}

const builtInCodecs = {
  isoDate: { decode: toDate, encode: (value: unknown) => toDate(value).toISOString() },
  epochDate: { decode: toDate, encode: (value: unknown) => toDate(value).getTime() },
  bigint: { decode: toBigInt, encode: (value: unknown) => String(toBigInt(value)) },
};

/** A copy of `value` whose scalars have gone through their codecs. */
export function convertScalars(
  value: unknown,
  plan: ScalarPlan,
  direction: "decode" | "encode",
): unknown {
  return direction === "decode"
    ? convert(value, plan.data, "data")
    : convert(value, plan.variables, "variables");

  function convert(value: unknown, shape: ScalarPositions, path: string): unknown {
    if (value === null || value === undefined) return value;
    if (typeof shape === "string") {
      return Object.hasOwn(plan.inputs, shape)
        ? convert(value, plan.inputs[shape]!, path)
        : convertScalar(value, shape, path);
    }
    if (isList(shape)) {
      // GraphQL takes one value in place of a list.
      if (!Array.isArray(value)) return convert(value, shape[0], path);
      return value.map((item, index) => convert(item, shape[0], `${path}.${index}`));
    }
    if (typeof value !== "object" || Array.isArray(value)) return value;
    const copy: Record<string, unknown> = { ...value };
    for (const [key, inner] of Object.entries(shape)) {
      if (Object.hasOwn(copy, key)) copy[key] = convert(copy[key], inner, `${path}.${key}`);
    }
    return copy;
  }

  function convertScalar(value: unknown, scalar: string, path: string): unknown {
    const codec = plan.codecs[scalar]!;
    try {
      return (typeof codec === "string" ? builtInCodecs[codec] : codec)[direction](value);
    } catch (cause) {
      const reason = reasonOf(cause) || String(cause);
      throw new TypeError(`Cannot ${direction} the ${scalar} at ${path}: ${reason}`, { cause });
    }
  }
}

function isList(shape: ScalarPositions): shape is readonly [ScalarPositions] {
  return Array.isArray(shape);
}

/** Not `instanceof`, which misses a date from another frame or from a test's sandbox. */
export function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === "[object Date]";
}

function toDate(value: unknown): Date {
  // `new Date` also makes something of `true` and of "item 1".
  const readable =
    isDate(value) ||
    typeof value === "number" ||
    (typeof value === "string" && /^[+-]?\d{4,6}-\d\d-\d\d/.test(value));
  const date = new Date(readable ? value : NaN);
  if (Number.isNaN(date.getTime())) throw new TypeError("it is not a valid date.");
  return date;
}

function toBigInt(value: unknown): bigint {
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) {
    throw new TypeError("a number this large has lost digits. It must travel as a string.");
  }
  if (typeof value === "object" || !/^-?\d+$/.test(String(value))) {
    throw new TypeError("it is not a whole number.");
  }
  return BigInt(String(value));
}
