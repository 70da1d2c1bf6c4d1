import { type GraphQLSchema, isScalarType, isSpecifiedScalarType } from "graphql";
import type { BuiltInCodec } from "../../client/scalars";
import { didYouMean } from "../../common/suggestions";
import { UsageError } from "../../common/command-errors";
import { withSlashes } from "../../common/files/find-files";

/** A custom scalar in TypeScript. */
export interface ScalarType {
  /** Its type in JSON, which is what other clients give and take. */
  readonly json: string;
  /** Its type in subgraft/client. */
  readonly decoded: string;
  /** A codec of the client's, or the export of a user's module. Without one the types are equal. */
  readonly codec?: BuiltInCodec | { readonly module: string; readonly name: string };
}

const plain = (type: string): ScalarType => ({ json: type, decoded: type });
const isoDate: ScalarType = { json: "string", decoded: "Date", codec: "isoDate" };
const bigint: ScalarType = { json: "string | number", decoded: "bigint", codec: "bigint" };
export const unknownScalar = plain("unknown");

/** By their names in type-graphql and graphql-scalars. A calendar `Date` has no instant to decode to. */
const wellKnown = new Map<string, ScalarType>([
  ...named("DateTime DateTimeISO", isoDate),
  ...named("Timestamp", { json: "number", decoded: "Date", codec: "epochDate" }),
  ...named("BigInt Long", bigint),
  ...named("JSON Void", plain("unknown")),
  ...named("JSONObject", plain("Record<string, unknown>")),
  ...named(
    "Date Time LocalDate LocalTime LocalDateTime Duration TimeZone UUID GUID ObjectID URL " +
      "EmailAddress PhoneNumber PostalCode CountryCode Currency Locale JWT NonEmptyString",
    plain("string"),
  ),
  ...named(
    "SafeInt PositiveInt NonNegativeInt NegativeInt NonPositiveInt PositiveFloat " +
      "NonNegativeFloat NegativeFloat NonPositiveFloat Port Latitude Longitude",
    plain("number"),
  ),
]);

function named(names: string, type: ScalarType): [string, ScalarType][] {
  return names.split(" ").map((name) => [name, type]);
}

/** Reads the values of `--scalar`. */
export async function parseScalarOptions(
  values: readonly string[],
  importPath = (module: string): string => module,
): Promise<Map<string, ScalarType>> {
  const scalars = new Map<string, ScalarType>();
  for (const value of values) {
    const [, name, type] = /^\s*([A-Za-z_]\w*)\s*=\s*(\S.*?)\s*$/.exec(value) ?? [];
    if (!name || !type) {
      throw new UsageError(`--scalar takes NAME=TYPE, such as Money=string, but got "${value}".`);
    }
    if (scalars.has(name)) throw new UsageError(`--scalar names ${name} more than once.`);
    const { codec, ...types } = await parseScalarType(name, type);
    const placed =
      typeof codec === "object"
        ? { ...codec, module: importPath(withSlashes(codec.module)) }
        : codec;
    scalars.set(name, { ...types, codec: placed });
  }
  return scalars;
}

async function parseScalarType(scalar: string, type: string): Promise<ScalarType> {
  const known = wellKnown.get(scalar);
  if (known?.decoded === type) return known;
  if (type === "Date") return isoDate;
  if (type === "bigint") return bigint;
  const [, module, name] = /^([^"'`]+)#([A-Za-z_$][\w$]*)$/.exec(type) ?? [];
  if (module && name) {
    const member = (method: string) => `ReturnType<typeof ${codecVariable(scalar)}.${method}>`;
    return { json: member("encode"), decoded: member("decode"), codec: { module, name } };
  }
  if (await isOneType(type)) return plain(type);
  throw new UsageError(
    `--scalar ${scalar}: "${type}" is neither a TypeScript type nor a codec such as ./money#codec.`,
  );
}

/** What the generated file calls a user's codec. No GraphQL name has a `$`. */
export function codecVariable(scalar: string): string {
  return `$${scalar}`;
}

async function isOneType(text: string): Promise<boolean> {
  const { parseSync } = await import("@swc/core");
  // Text that ends the statement early, or comments out its end, cannot parse in both forms.
  return [`type T = ${text};`, `type T = [${text}];`].every((code) => {
    try {
      return parseSync(code, { syntax: "typescript" }).body.length === 1;
    } catch {
      return false;
    }
  });
}

/** The type of each custom scalar of the schema. */
export function resolveScalars(
  schema: GraphQLSchema,
  given: ReadonlyMap<string, ScalarType>,
): Map<string, ScalarType> {
  const names = Object.values(schema.getTypeMap())
    .filter((type) => isScalarType(type) && !isSpecifiedScalarType(type))
    .map(({ name }) => name)
    .sort();
  for (const name of given.keys()) {
    if (names.includes(name)) continue;
    const remedy = didYouMean(name, names) || ` It has ${names.join(", ") || "none"}.`;
    throw new UsageError(
      `--scalar names ${name}, which is no custom scalar of the schema.${remedy}`,
    );
  }
  return new Map(
    names.map((name) => [name, given.get(name) ?? wellKnown.get(name) ?? unknownScalar]),
  );
}
