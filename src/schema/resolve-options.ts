// Checks the options of buildSubgraph. Unlike other options, all their errors are reported together.
import { isObject, isRecord } from "../common/instances";
import {
  aBoolean,
  aFunction,
  aListOf,
  aString,
  oneOf,
  validateOptions,
  type Expectation,
} from "../common/option-checks";
import { directiveNames, directiveSpecs, isDirectiveName } from "../model/directives";
import { acceptableCodes } from "../model/problem-codes";
import { federationVersions } from "../model/versions";
import { DirectiveNames } from "./directive-names";
import type { BuildSubgraphOptions } from "./options";
import { SubgraphBuildError } from "./problems";

export interface BuildConfig extends BuildSubgraphOptions {
  readonly sdlNames: DirectiveNames;
}

const [, isString] = aString;
const [, isBoolean] = aBoolean;
const [, isFunction] = aFunction;
const [, isLinkPurpose] = oneOf(["SECURITY", "EXECUTION"]);
const isReference = (value: unknown): boolean =>
  isObject(value) || isFunction(value) || typeof value === "symbol";
const isImport = (value: unknown): boolean =>
  isString(value) || (isObject(value) && isString(value.name));
const [, isImportList] = aListOf("imports", isImport);
const isLink = (value: unknown): boolean =>
  isObject(value) &&
  URL.canParse(value.url as string) &&
  isImportList(value.import ?? []) &&
  isLinkPurpose(value.for ?? "SECURITY");

function isImportAs(value: unknown): boolean {
  if (!isObject(value)) return false;
  const printed = directiveNames.map((name) => value[name] ?? name);
  return (
    Object.keys(value).every((name) => isDirectiveName(name) && directiveSpecs[name].since) &&
    printed.every((name) => isString(name) && /^[A-Za-z_]\w*$/.test(name as string)) &&
    new Set(printed).size === printed.length
  );
}

const coordinates = aListOf('coordinates, such as ["User"]', isString);
const acceptWarningsExpectations = Object.fromEntries(
  acceptableCodes.map((code) => [code, coordinates]),
);

const expectations: Record<keyof BuildSubgraphOptions, Expectation> = {
  name: ["a name that is not empty", (value) => isString(value) && value !== ""],
  // A path has a message of its own.
  resolvers: aListOf(
    "classes (one that is undefined often comes from an import cycle)",
    (value) => isFunction(value) || isString(value),
  ),
  types: aListOf(
    "classes and descriptors (one that is undefined often comes from an import cycle)",
    isReference,
  ),
  orphanedTypes: aListOf("classes", isFunction),
  federation: oneOf(federationVersions),
  importAs: [
    'an object that gives federation\'s directives distinct names without "@", such as { cost: "weight" }',
    isImportAs,
  ],
  links: aListOf("{ url, import?, as?, for? }", isLink),
  composeDirectives: aListOf("directive names", isString),
  contact: ["{ name, url?, description? }", (value) => isObject(value) && isString(value.name)],
  tags: aListOf("strings", isString),
  schemaDirectives: aListOf("strings", isString),
  description: aString,
  access: ['"gateway" or a function', (value) => value === "gateway" || isFunction(value)],
  printAccessDirectives: aBoolean,
  transformSchema: aFunction,
  strict: aBoolean,
  acceptWarnings: [
    `an object with an array of coordinates for any of ${acceptableCodes.join(", ")}`,
    isRecord,
  ],
  validate: [
    "a boolean or class-validator's options",
    (value) => isBoolean(value) || isObject(value),
  ],
  validateFn: aFunction,
  validationErrors: aBoolean,
  authChecker: ["a function or a class", isFunction],
  authMode: oneOf(["error", "null"]),
  pubSub: ["an object with subscribe()", (value) => isObject(value) && isFunction(value.subscribe)],
  globalMiddlewares: aListOf("middleware", isFunction),
  resolverMiddlewares: aListOf("middleware", isFunction),
  container: [
    "an object with get(), or a function that gives one",
    (value) => isFunction(value) || (isObject(value) && isFunction(value.get)),
  ],
  scalarsMap: aListOf("{ type, scalar }", isObject),
  directives: aListOf("GraphQLDirective objects", isObject),
  emitSchemaFile: [
    "a path, true or { path, sortedSchema }",
    (value) => isString(value) || isBoolean(value) || isObject(value),
  ],
  nullableByDefault: aBoolean,
  disableInferringDefaultValues: aBoolean,
  skipCheck: aBoolean,
};

/** Other GraphQL libraries take these where they take the schema. */
const serverOptions = [
  "context",
  "plugins",
  "port",
  "formatError",
  "maskErrors",
  "introspection",
  "validationRules",
  "limits",
  "logger",
  "gatewaySecret",
];

const hints = new Map([
  ...serverOptions.map((name): [string, string] => [
    name,
    `It is an option of the server: serveSubgraph(subgraph, { ${name} }).`,
  ]),
  // These are type-graphql 1's and NestJS's.
  [
    "dateScalarMode",
    'A Date is now the scalar DateTimeISO, which breaks operations that name the old one. To keep it, pass scalarsMap: [{ type: Date, scalar }], with graphql-scalars\' GraphQLDateTime for "isoDate", or GraphQLTimestamp for "timestamp".',
  ],
  ["numberScalarMode", 'For "integer", pass scalarsMap: [{ type: Number, scalar: Int }].'],
  ["fieldMiddleware", "Rewrite it as type-graphql's middleware, and pass it in globalMiddlewares."],
  ["autoSchemaFile", "Use emitSchemaFile."],
]);

export function resolveOptions(options: unknown): BuildConfig {
  const given: Record<string, unknown> = { ...(options as object) };
  const owner = "buildSubgraph";
  const errors = validateOptions(given, expectations, { owner, hints }, ["name"]);
  if ([given.resolvers].flat().some(isString)) {
    errors.push(
      'Paths and globs in "resolvers" are not loaded. Import the classes and list them: resolvers: [UserResolver, PostResolver].',
    );
  }
  if (isRecord(given.acceptWarnings)) {
    const label = { owner, prefix: "acceptWarnings." };
    errors.push(...validateOptions(given.acceptWarnings, acceptWarningsExpectations, label));
  }
  if (given.printAccessDirectives === false && given.access === "gateway") {
    errors.push(
      'With access: "gateway" only the gateway enforces the access directives, and printAccessDirectives: false hides them from it, so nothing would. Pass a function as access, or print them.',
    );
  }
  if (errors.length > 0) {
    throw new SubgraphBuildError(
      String(given.name ?? ""),
      errors.map((message) => ({ code: "OPTION_INVALID", message, coordinate: "schema" })),
    );
  }
  const checked = given as unknown as BuildSubgraphOptions;
  return { ...checked, sdlNames: new DirectiveNames(checked) };
}
