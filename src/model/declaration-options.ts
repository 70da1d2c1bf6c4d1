// What the options of decorators and descriptors must be. A misspelled one may be a guard, so it throws.
import type { Class } from "../common/classes";
import { isRecord } from "../common/instances";
import {
  aBoolean,
  aFunction,
  anObject,
  assertOptions,
  aString,
  describeValue,
  type Expectation,
  type Expectations,
} from "../common/option-checks";
import { isStandardSchema } from "./validators";

const [, isString] = aString;
const [, isBoolean] = aBoolean;
const [, isFunction] = aFunction;
const anything: Expectation = ["anything", () => true];
/** Introspection gives null for a missing description. */
const aStringOrNone: Expectation = ["a string", (value) => value === null || isString(value)];
const aSize: Expectation = [
  "a whole number above 0",
  (value) => Number.isInteger(value) && (value as number) > 0,
];
const aPropertyMap: Expectation = [
  'the name of a property, or an object of them such as { sku: "productSku" }',
  (value) => {
    const names = isRecord(value) ? Object.values(value) : [value];
    return names.length > 0 && names.every((name) => isString(name) && name !== "");
  },
];
const aPathList: Expectation = [
  'names of properties, such as "first" or "author.name"',
  (value) =>
    Array.isArray(value) &&
    value.every((it) => isString(it) && /^[^.]+(\.[^.]+)*$/.test(it as string)),
];
export const isFilled = (value: unknown): boolean =>
  isRecord(value) && Object.keys(value).length > 0;
const isOptionsOrFlag = (value: unknown): boolean => isBoolean(value) || isRecord(value);
const oneOrMore = (description: string, accepts: (item: unknown) => boolean): Expectation => [
  description,
  (value): boolean => [value].flat().every(accepts),
];

/** By option name, whatever takes it. The build checks a directive's arguments against its definition. */
const expectations: Expectations = {
  name: aString,
  description: aStringOrNone,
  deprecationReason: aStringOrNone,
  property: aString,
  specifiedByURL: aString,
  roots: aString,
  match: aPropertyMap,
  foreignKey: aPropertyMap,
  maxPageSize: aSize,
  defaultPageSize: aSize,
  maxBatchSize: aSize,
  compareBy: aFunction,
  pageInfo: aFunction,
  backward: aBoolean,
  hide: aBoolean,
  totalCount: aBoolean,
  reads: aPathList,
  orders: ['orders by name, such as { NEWEST: { createdAt: "desc" } }', isFilled],
  filter: ['operators by property, such as { title: ["eq"] }', isFilled],
  shareable: aBoolean,
  inaccessible: aBoolean,
  authenticated: aBoolean,
  omittable: aBoolean,
  repeatable: aBoolean,
  keyword: aBoolean,
  external: ["true, false or { reason }", isOptionsOrFlag],
  listSize: ["an object such as { assumedSize: 10 }", isOptionsOrFlag],
  cacheControl: ["an object such as { maxAge: 60 }", isOptionsOrFlag],
  fromContext: ["a string", (value) => isString(value) || value === false],
  validate: ["a Standard Schema, such as one of zod, valibot or arktype", isStandardSchema],
  errors: [
    "an array of classes that extend Error",
    (value) =>
      Array.isArray(value) &&
      value.every((it) => isFunction(it) && (it as Class).prototype instanceof Error),
  ],
  args: anObject,
  resolve: aFunction,
  subscribe: aFunction,
  serialize: aFunction,
  parseValue: aFunction,
  parseLiteral: aFunction,
  type: [
    "a function, as in type: () => String",
    (value) => isFunction(value) && ![String, Number, Boolean, Date].includes(value as never),
  ],
  nullable: [
    'true, false, "items", "itemsAndList" or an array of booleans',
    (value) => value === "items" || value === "itemsAndList" || [value].flat().every(isBoolean),
  ],
  authorized: [
    "true, false or an array of roles",
    (value) => isBoolean(value) || (Boolean(value) && typeof value !== "number"),
  ],
  middleware: oneOrMore("an array of middleware", isFunction),
  directives: oneOrMore("an array of strings", isString),
};

export const batchOptionNames = ["maxBatchSize", "compareBy"];

/** For a directive's options, whose names and values the build checks. */
export function assertOptionsObject(options: unknown, owner: string): void {
  if (!isRecord(options)) assertOptions(options, {}, { owner });
}

/** Throws for an option that is not in `names`, or that has a wrong value. */
export function assertDeclarationOptions(
  options: unknown,
  names: readonly string[],
  owner: string,
  hints?: ReadonlyMap<string, string>,
): void {
  const allowed = names.map((name) => [name, expectations[name] ?? anything] as const);
  assertOptions(options, Object.fromEntries(allowed), { owner, hints });
}

export function assertPropertyMap(value: unknown, subject: string): void {
  assertArgument(value, subject, aPropertyMap);
}

export function assertPropertyPaths(value: unknown, subject: string): void {
  assertArgument(value, subject, aPathList);
}

function assertArgument(value: unknown, subject: string, [expected, accepts]: Expectation): void {
  if (accepts(value)) return;
  throw new TypeError(`${subject} takes ${expected}, but got ${describeValue(value)}.`);
}

/** `shareable(false)` would do the opposite of what it says. */
export function assertNoArguments(given: readonly unknown[], method: string): void {
  if (given.every((value) => value === true)) return;
  throw new TypeError(
    `${method}() takes no argument, but got ${describeValue(given[0])}. Call it only where it applies.`,
  );
}
