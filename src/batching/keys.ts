// The one rule for when two keys are equal. docs/reference/batches.md states it for users.
import { GraphQLBoolean, isSpecifiedScalarType, type GraphQLLeafType } from "graphql";
import { isObject, kindOf, type Row } from "../common/instances";
import type { CompareBy } from "../model/relations";

/** A Decimal's digits, or an object that is equal only to itself. */
class Boxed {
  constructor(readonly identity: unknown) {}
}

/** What `keyOf` makes of a value, or a list of those for a compound key. */
export type KeyValue = string | number | bigint | null | Boxed | readonly KeyValue[];

/** An Error if the key cannot be read, and undefined where there is none. */
export type FoundKey = KeyValue | Error | undefined;

export type Keys = readonly FoundKey[];

export type ToKey = (value: unknown) => KeyValue;

/** `isSent` is for the values of a representation, which are serialized already. */
export type KeyOptions = Readonly<{ origin: string; compareBy?: CompareBy; isSent?: boolean }>;

export function isKey(key: FoundKey): key is KeyValue {
  return key !== undefined && !(key instanceof Error);
}

/** Takes the forms in which drivers return a value. */
export function keyOf(value: unknown): KeyValue {
  if (typeof value === "string" || isNumber(value)) return value as KeyValue;
  if (value === null || value === undefined) return null;
  if (!isObject(value)) return String(value);
  if (ArrayBuffer.isView(value)) return `\0${toBuffer(value).toString("hex")}`;
  const digits = decimalOf(value);
  if (digits !== undefined) return new Boxed(digits);
  const json: unknown = typeof value.toJSON === "function" ? value.toJSON() : null;
  return typeof json === "string" ? json : new Boxed(value);
}

/** Whether another value can be equal to it. */
export function isComparable(key: KeyValue): boolean {
  return Array.isArray(key) ? key.every(isComparable) : !isObject((key as Boxed)?.identity);
}

const numericName = /(Int(eger|\d+)?|Float|Long|Decimal|Numeric)$/;

/** Values of an enum or a custom scalar are compared as the type serializes them. */
function prepareStoredValue(type: GraphQLLeafType): ToKey {
  const toKey = prepareSerializedKey(type);
  if (type === GraphQLBoolean) return (value) => String(Boolean(Number(value)));
  if (isSpecifiedScalarType(type)) return toKey;
  return (value) => {
    try {
      return toKey(type.serialize(ArrayBuffer.isView(value) ? toBuffer(value) : value));
    } catch (error) {
      // Such a scalar expects one form of a number, and a driver may return another.
      if (numericName.test(type.name) && isNumber(toKey(value))) return toKey(value);
      throw error;
    }
  };
}

/** A value of a representation is compared as this subgraph would serialize it, if it can. */
function prepareSentValue(type: GraphQLLeafType): ToKey {
  const toKey = prepareSerializedKey(type);
  if (isSpecifiedScalarType(type)) return type.name === "ID" ? String : toKey;
  return (sent) => {
    try {
      const parsed: unknown = type.parseValue(sent);
      const key = toKey(type.serialize(parsed) ?? sent);
      // A scalar that parses nothing may have a `serialize` that is only meant for stored values.
      if (parsed !== sent || roughIdentityOf(key) === roughIdentityOf(toKey(sent))) return key;
    } catch {
      // The scalar cannot serialize what it parses.
    }
    return toKey(sent);
  };
}

function prepareSerializedKey({ name }: GraphQLLeafType): ToKey {
  if (name === "ID" || name === "String") return keyOf;
  if (/json/i.test(name)) return toJson;
  const isNumberType = numericName.test(name);
  const isUuid = /^[ug]uid$/i.test(name);
  return (value) => {
    const key = keyOf(value);
    if (typeof key !== "string") return isComparable(key) ? key : toJson(value);
    if (isUuid) return key.toLowerCase();
    return isNumberType && numeral.test(key) ? new Boxed(plainDigits(key)) : key;
  };
}

/** The key of one property's value, by its type and by the resolver's own comparison. */
export function prepareLeafKey(options: KeyOptions, name: string, type?: GraphQLLeafType): ToKey {
  const { compareBy, origin, isSent } = options;
  const toKey = type ? (isSent ? prepareSentValue : prepareStoredValue)(type) : keyOf;
  if (!compareBy) return toKey;
  return (value) => {
    const key = toKey(value);
    const identity = identityOf(key);
    if (typeof identity !== "string") return key;
    const compared: unknown = compareBy(identity, name);
    if (typeof compared === "string" || isNumber(compared)) return compared as KeyValue;
    throw new Error(
      `The option compareBy of ${origin} must return a string or a number, but it returned ${kindOf(compared)}.`,
    );
  };
}

/** A value for a Map, the same for keys that no store can tell apart, such as 7, 7n and "7". */
export function identityOf(key: KeyValue): unknown {
  if (typeof key === "string" || key === null) return key;
  if (typeof key !== "object") return plainDigits(String(key));
  return key instanceof Boxed ? key.identity : JSON.stringify(key.map(identityOf));
}

/**
 * Gives the index of the last of `keys` that is equal to a key. It needs both sides, because "1.50" is
 * 1.5 where one side has only numbers, and is not "1.5" in a column of text.
 */
export function prepareSearch(keys: Keys, rowKeys: Keys): (key: FoundKey) => number | undefined {
  const [asked, found] = [numericParts(keys), numericParts(rowKeys)];
  const read = (part: KeyValue, at: number): KeyValue =>
    typeof part === "string" && (asked[at] || found[at]) ? plainDigits(part) : part;
  const identify = (key: FoundKey): unknown => {
    if (typeof key === "string") return foldUuids(asked[0] || found[0] ? plainDigits(key) : key);
    return isKey(key) ? foldUuids(identityOf(Array.isArray(key) ? key.map(read) : key)) : undefined;
  };
  const indexes = new Map<unknown, number>();
  for (let at = 0; at < keys.length; at++) if (isKey(keys[at])) indexes.set(identify(keys[at]), at);
  return (key) => indexes.get(identify(key));
}

/** For each part of a key: whether these keys have only numbers for it. */
function numericParts(keys: Keys): boolean[] {
  if (typeof keys[0] === "string") return [];
  const areNumbers: boolean[] = [];
  const note = (part: FoundKey, at: number): void => {
    if (part !== null && isKey(part)) areNumbers[at] = areNumbers[at] !== false && isNumber(part);
  };
  for (const key of keys) (Array.isArray(key) ? key : [key]).forEach(note);
  return areNumbers;
}

const uuids = /\b[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\b/gi;

/** A database finds a UUID in either case. */
export function foldUuids(identity: unknown): unknown {
  if (typeof identity !== "string" || identity.length < 36 || !/[A-F]/.test(identity))
    return identity;
  return identity.replace(uuids, (uuid) => uuid.toLowerCase());
}

/** The same for keys that some column would take as equal, by its collation, padding or type. */
export function roughIdentityOf(key: KeyValue): unknown {
  if (Array.isArray(key)) return JSON.stringify(key.map(roughIdentityOf));
  const identity = identityOf(key);
  if (typeof identity !== "string" || /^[a-z1-9][a-z\d_-]{0,30}$/.test(identity)) return identity;
  const unaccented = identity.normalize("NFKD").replace(/\p{M}|\0/gu, "");
  const text = unaccented.trim().toLowerCase();
  if (/^\{?([\da-f]-?){32}\}?$/.test(text)) return text.replace(/[{}-]/g, "");
  return plainDigits(text.replace(/^\+?0*(?=\d+(\.\d+)?$)/, ""));
}

const numeral = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:e([+-]\d{1,3}))?$/i;

/** A number without an exponent or trailing zeros. Any other text stays as it is. */
export function plainDigits(text: string): string {
  const match = /[.e]/i.test(text) ? numeral.exec(text) : null;
  if (!match) return text;
  const [, sign, whole, fraction = "", exponent = 0] = match;
  const point = whole!.length + Number(exponent);
  const digits = ("0".repeat(Math.max(0, 1 - point)) + whole! + fraction).padEnd(point, "0");
  const at = Math.max(1, point);
  const before = digits.slice(0, at).replace(/^0+(?=\d)/, "");
  const after = /^\d*[1-9]/.exec(digits.slice(at))?.[0];
  const plain = after ? `${before}.${after}` : before;
  return plain === "0" ? plain : sign! + plain;
}

/** The digits of a decimal.js, big.js, Prisma or BSON number. Minified classes have no useful name. */
export function decimalOf(value: Row): string | undefined {
  const name = String(value.constructor?.name);
  const isDecimal =
    /decimal|^big(number)?$|^long$/i.test(name) || ["toFixed", "s", "e"].every((it) => it in value);
  return isDecimal && typeof value.toString === "function" && numeral.test(String(value))
    ? plainDigits(String(value))
    : undefined;
}

function isNumber(key: unknown): boolean {
  if (key instanceof Boxed) return typeof key.identity === "string";
  return typeof key === "number" || typeof key === "bigint";
}

export function toBuffer({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** JSON with the keys of each object in order. */
export function toJson(value: unknown, maxItems = Infinity): string {
  return JSON.stringify(value, (_key, part: unknown) => {
    if (typeof part === "bigint") return String(part);
    if (!isObject(part)) return part;
    if (Array.isArray(part)) return part.slice(0, maxItems) as unknown;
    return Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}
