import type { GraphQLSchema } from "graphql";
import type { BuildSchemaOptions } from "type-graphql";
import { directiveNames, directiveSpecs, isDirectiveName } from "../model/directives";
import type { Class } from "../common/classes";
import { isObject, kindOf } from "../common/instances";
import { isRecord } from "../common/option-checks";
import { didYouMean } from "../common/suggestions";
import type { Grants } from "../model/grants";
import { acceptableCodes, type AcceptedWarnings } from "../model/problem-codes";
import { federationVersions, type FederationVersion } from "../model/versions";
import type { Problems } from "./problems";
import { Spelling } from "./spelling";

/** A specification that the subgraph links to, other than federation itself. */
export interface LinkOptions {
  /** The specification's URL, which ends in its name and version. It is never fetched. */
  readonly url: string;
  /** What to import, such as `"@custom"` or `{ name: "@custom", as: "@mine" }`. By default nothing. */
  readonly import?: readonly (string | { readonly name: string; readonly as?: string })[];
  /** The prefix for what is not imported. By default, the specification's name. */
  readonly as?: string;
  /** Marks the link as one that a gateway must understand. By default it need not. */
  readonly for?: "SECURITY" | "EXECUTION";
}

/** Who looks after the subgraph. */
export interface ContactOptions {
  /** The name of the team. */
  readonly name: string;
  /** Where to reach it. By default there is no URL. */
  readonly url?: string;
  /** Anything else that callers should know. By default nothing. */
  readonly description?: string;
}

/** subgraft's own options, and those of type-graphql's `buildSchema`. */
export interface BuildSubgraphOptions<Context = unknown> extends Omit<
  BuildSchemaOptions,
  "resolvers" | "validate"
> {
  /** The name that the subgraph has in the supergraph. */
  readonly name: string;
  /** Resolver classes. By default there are none. */
  readonly resolvers?: readonly Class[];
  /** Classes and descriptors that no resolver reaches. By default there are none. */
  readonly types?: readonly (object | symbol)[];
  /**
   * Checks arguments with class-validator; an object is passed on as its options.
   * @default true
   */
  readonly validate?: BuildSchemaOptions["validate"];
  /** Pins the version. By default it is the lowest, from 2.3 up, that has every directive in use. */
  readonly federation?: FederationVersion;
  /**
   * Other names for federation's directives in the SDL, such as `{ tag: "federation__tag" }`. The
   * composer wants some of them spelt alike in every subgraph. By default each has its own name.
   */
  readonly importAs?: Readonly<Record<string, string>>;
  /** Other specifications, such as those of custom directives. By default there are none. */
  readonly links?: readonly LinkOptions[];
  /** Linked custom directives to keep in the supergraph, such as `"@custom"`. By default none. */
  readonly composeDirectives?: readonly string[];
  /** Printed as `@contact` on the schema. By default there is none. */
  readonly contact?: ContactOptions;
  /** Printed as `@tag` on the schema. By default there are none. */
  readonly tags?: readonly string[];
  /** Custom directives to apply to the schema itself, as SDL. By default there are none. */
  readonly schemaDirectives?: readonly string[];
  /** The description of the schema. By default there is none. */
  readonly description?: string;
  /**
   * Who enforces `@Authenticated`, `@RequiresScopes` and `@Policy`. With `"gateway"` they are only
   * printed. A function makes the subgraph enforce them: it gives the caller's grants, or null for
   * an anonymous caller. There is no default: a schema that uses them does not build without this.
   */
  readonly access?:
    | "gateway"
    | ((context: Context) => Grants | null | undefined | PromiseLike<Grants | null | undefined>);
  /**
   * With false, the access directives are enforced by the `access` function and kept out of the SDL.
   * Use it with a router that would enforce them from its own claims, or needs a licence for them.
   * @default true
   */
  readonly printAccessDirectives?: boolean;
  /**
   * Changes the finished schema, as `mapSchema` does. What it returns is served, and is what `sdl`
   * and `_service` describe. Middleware is part of a field's `resolve`, so wrap that function and do not
   * replace it. By default the schema is left as it is.
   */
  readonly transformSchema?: (schema: GraphQLSchema) => GraphQLSchema;
  /**
   * Makes every warning a problem. A later release may add warnings, which then fail the build.
   * @default false
   */
  readonly strict?: boolean;
  /**
   * Warnings about things that are intended, as coordinates by code: `{ ENTITY_UNGUARDED: ["User"] }`.
   * They are left out of `warnings`, and pass `strict`. By default none is accepted.
   */
  readonly acceptWarnings?: AcceptedWarnings;
}

export interface BuildConfig extends BuildSubgraphOptions {
  readonly spelling: Spelling;
}

type Check = readonly [expected: string, accepts: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === "string";
const isFunction = (value: unknown): boolean => typeof value === "function";
const isFlag = (value: unknown): boolean => typeof value === "boolean";
const listOf = (what: string, accepts: (item: unknown) => boolean): Check => [
  `a list of ${what}`,
  (value) => Array.isArray(value) && value.every(accepts),
];
const oneOf = (values: readonly string[]): Check => [
  `one of ${values.map((value) => `"${value}"`).join(", ")}`,
  (value) => values.includes(value as string),
];
const isReference = (value: unknown): boolean =>
  isObject(value) || isFunction(value) || typeof value === "symbol";
const isImport = (value: unknown): boolean =>
  isText(value) || (isObject(value) && isText(value.name));
const isLink = (value: unknown): boolean =>
  isObject(value) &&
  URL.canParse(value.url as string) &&
  listOf("imports", isImport)[1](value.import ?? []) &&
  oneOf(["SECURITY", "EXECUTION"])[1](value.for ?? "SECURITY");

function isRenaming(value: unknown): boolean {
  if (!isObject(value)) return false;
  const printed = directiveNames.map((name) => value[name] ?? name);
  return (
    Object.keys(value).every((name) => isDirectiveName(name) && directiveSpecs[name].since) &&
    printed.every((name) => isText(name) && /^[A-Za-z_]\w*$/.test(name as string)) &&
    new Set(printed).size === printed.length
  );
}

function faultOfAcceptance(accepted: Record<string, unknown>): string | undefined {
  for (const [code, coordinates] of Object.entries(accepted)) {
    if (!oneOf(acceptableCodes)[1](code))
      return `has "${code}", which is not the code of a warning.${didYouMean(code, acceptableCodes) || ` It takes: ${acceptableCodes.join(", ")}.`}`;
    if (!listOf("coordinates", isText)[1](coordinates))
      return `must have a list of coordinates for ${code}, such as ["User"].`;
  }
  return undefined;
}

const checks: Record<keyof BuildSubgraphOptions, Check> = {
  name: ["a name that is not empty", (value) => isText(value) && value !== ""],
  resolvers: listOf("classes (one that is undefined often comes from an import cycle)", isFunction),
  types: listOf(
    "classes and descriptors (one that is undefined often comes from an import cycle)",
    isReference,
  ),
  orphanedTypes: listOf("classes", isFunction),
  federation: oneOf(federationVersions),
  importAs: [
    'an object that gives federation\'s directives distinct names without "@", such as { cost: "weight" }',
    isRenaming,
  ],
  links: listOf("{ url, import?, as?, for? }", isLink),
  composeDirectives: listOf("directive names", isText),
  contact: ["{ name, url?, description? }", (value) => isObject(value) && isText(value.name)],
  tags: listOf("strings", isText),
  schemaDirectives: listOf("strings", isText),
  description: ["a string", isText],
  access: ['"gateway" or a function', (value) => value === "gateway" || isFunction(value)],
  printAccessDirectives: ["a boolean", isFlag],
  transformSchema: ["a function", isFunction],
  strict: ["a boolean", isFlag],
  acceptWarnings: [
    `an object with a list of coordinates for any of ${acceptableCodes.join(", ")}`,
    isRecord,
  ],
  validate: ["a boolean or class-validator's options", (value) => isFlag(value) || isObject(value)],
  validateFn: ["a function", isFunction],
  authChecker: ["a function or a class", isFunction],
  authMode: oneOf(["error", "null"]),
  pubSub: ["an object with subscribe()", (value) => isObject(value) && isFunction(value.subscribe)],
  globalMiddlewares: listOf("middleware", isFunction),
  container: [
    "an object with get(), or a function that gives one",
    (value) => isFunction(value) || (isObject(value) && isFunction(value.get)),
  ],
  scalarsMap: listOf("{ type, scalar }", isObject),
  directives: listOf("GraphQLDirective objects", isObject),
  emitSchemaFile: [
    "a path, true or { path, sortedSchema }",
    (value) => isText(value) || isFlag(value) || isObject(value),
  ],
  nullableByDefault: ["a boolean", isFlag],
  disableInferringDefaultValues: ["a boolean", isFlag],
  skipCheck: ["a boolean", isFlag],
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

function remedyForUnknown(name: string): string {
  return serverOptions.includes(name)
    ? ` It is an option of the server: serveSubgraph(subgraph, { ${name} }).`
    : didYouMean(name, Object.keys(checks));
}

export function settleOptions(options: unknown, problems: Problems): BuildConfig {
  const given: Record<string, unknown> = { ...(options as object) };
  const report = (message: string): void =>
    problems.report("OPTION_INVALID", { coordinate: "schema" }, message);
  for (const name of new Set(["name", ...Object.keys(given)])) {
    const value = given[name];
    if (!Object.hasOwn(checks, name)) {
      report(`buildSubgraph has no option "${name}".${remedyForUnknown(name)}`);
      continue;
    }
    const [expected, accepts] = checks[name as keyof BuildSubgraphOptions];
    if ((value === undefined && name !== "name") || accepts(value)) continue;
    const received = isText(value)
      ? JSON.stringify(value)
      : Array.isArray(value)
        ? "a list that holds something else"
        : kindOf(value);
    report(`The option "${name}" must be ${expected}, but it is ${received}.`);
  }
  const fault = isRecord(given.acceptWarnings) && faultOfAcceptance(given.acceptWarnings);
  if (fault) report(`The option "acceptWarnings" ${fault}`);
  if (given.printAccessDirectives === false && given.access === "gateway") {
    report(
      'With access: "gateway" only the gateway enforces the access directives, and printAccessDirectives: false hides them from it, so nothing would. Pass a function as access, or print them.',
    );
  }
  problems.assertNone(String(given.name ?? ""));
  const checked = given as unknown as BuildSubgraphOptions;
  return { ...checked, spelling: new Spelling(checked) };
}
