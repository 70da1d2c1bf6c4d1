// Plain JavaScript has no compiler to notice a misspelt option or a wrong value, and it may be a guard.
import { inspect } from "node:util";
import { kindOf } from "../common/instances";
import { aBoolean, aFunction, anObject, isRecord, type Expectation } from "../common/option-checks";
import { didYouMean } from "../common/suggestions";

const isString = (value: unknown): boolean => typeof value === "string";
const isBoolean = aBoolean[1];
const isFunction = aFunction[1];
const aString: Expectation = ["a string", isString];
/** Introspection gives null for a text that is absent. */
const aStringOrNone: Expectation = ["a string", (value) => value === null || isString(value)];
const aPageSize: Expectation = [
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
const optionsOrFlag = (description: string): Expectation => [
  description,
  (value): boolean => isBoolean(value) || isRecord(value),
];
const oneOrMore = (description: string, accepts: (item: unknown) => boolean): Expectation => [
  description,
  (value): boolean => [value].flat().every(accepts),
];

/** Whichever descriptor takes them. The build checks a directive's arguments against its definition. */
const expectations: Readonly<Record<string, Expectation>> = {
  name: aString,
  description: aStringOrNone,
  deprecationReason: aStringOrNone,
  property: aString,
  specifiedByURL: aString,
  roots: aString,
  match: aPropertyMap,
  foreignKey: aPropertyMap,
  maxPageSize: aPageSize,
  defaultPageSize: aPageSize,
  pageInfo: aFunction,
  backward: aBoolean,
  shareable: aBoolean,
  inaccessible: aBoolean,
  authenticated: aBoolean,
  omittable: aBoolean,
  repeatable: aBoolean,
  keyword: aBoolean,
  external: optionsOrFlag("true, false or { reason }"),
  listSize: optionsOrFlag("an object such as { assumedSize: 10 }"),
  cacheControl: optionsOrFlag("an object such as { maxAge: 60 }"),
  fromContext: ["a string", (value) => isString(value) || value === false],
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
    'true, false, "items", "itemsAndList" or a list of booleans',
    (value) => value === "items" || value === "itemsAndList" || [value].flat().every(isBoolean),
  ],
  authorized: [
    "true, false or a list of roles",
    (value) => isBoolean(value) || (Boolean(value) && typeof value !== "number"),
  ],
  middleware: oneOrMore("a list of middleware", isFunction),
  directives: oneOrMore("a list of strings", isString),
};

export function assertRecord(
  options: unknown,
  subject: string,
): asserts options is Record<string, unknown> {
  if (isRecord(options)) return;
  throw new TypeError(`The options of ${subject} must be an object, but are ${kindOf(options)}.`);
}

export function assertOptions(options: unknown, names: readonly string[], subject: string): void {
  assertRecord(options, subject);
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name)) {
      const remedy = didYouMean(name, names) || ` It takes: ${names.join(", ")}.`;
      throw new TypeError(`There is no option "${name}" for ${subject}.${remedy}`);
    }
    const [expected, accepts] = expectations[name] ?? [];
    if (value === undefined || !accepts || accepts(value)) continue;
    throw new TypeError(
      `The option "${name}" of ${subject} must be ${expected}, but it is ${inspect(value, { depth: 0 })}.`,
    );
  }
}

export function assertPropertyMap(value: unknown, subject: string): void {
  const [expected, accepts] = aPropertyMap;
  if (accepts(value)) return;
  throw new TypeError(`${subject} takes ${expected}, but got ${inspect(value, { depth: 0 })}.`);
}

/** `shareable(false)` would do the opposite of what it says. */
export function assertNoArguments(given: readonly unknown[], method: string): void {
  if (given.every((value) => value === true)) return;
  throw new TypeError(
    `${method}() takes no argument, but got ${inspect(given[0], { depth: 0 })}. Call it only where it applies.`,
  );
}
