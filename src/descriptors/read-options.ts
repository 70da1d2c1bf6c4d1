// Turns the options of a described member into the model's terms.
import { captureCallSite, type CallSite } from "../common/call-site";
import type { Annotation } from "../model/declarations";
import type { MemberDescription } from "../model/descriptions";
import type { DirectiveName } from "../model/directives";
import type { ResolverChain, UserFunction } from "../model/user-resolvers";
import { connectionOf, type BatchOptions, type PropertyMap } from "../model/relations";
import { declareValidator } from "../model/validators";
import { isRecord } from "../common/instances";
import { assertDeclarationOptions, batchOptionNames } from "../model/declaration-options";
import type {
  ArgumentOptions,
  EnumValueOptions,
  GuardOptions,
  SubscriptionFieldOptions,
} from "./member-options";

type AnyOptions = SubscriptionFieldOptions<unknown, unknown> &
  ArgumentOptions &
  EnumValueOptions &
  BatchOptions & { readonly roots?: string; readonly match?: PropertyMap };

/** Each option that is a directive, with the argument that a bare value goes to. */
const directiveOptions = {
  external: undefined,
  shareable: undefined,
  inaccessible: undefined,
  authenticated: undefined,
  omittable: undefined,
  listSize: undefined,
  cacheControl: undefined,
  requires: "fields",
  provides: "fields",
  override: "from",
  tag: "name",
  requiresScopes: "scopes",
  policy: "policies",
  fromContext: "field",
  cost: "weight",
  cacheTag: "format",
} satisfies Partial<Record<DirectiveName & keyof AnyOptions, string | undefined>>;

const common = ["description", "deprecationReason", "directives", ...Object.keys(directiveOptions)];
const typed = [...common, "type", "nullable", "property"];
const field = [...typed, "args", "resolve", "reads", "authorized", "middleware"];
const optionNames = {
  field: [...field, "foreignKey"],
  "batch field": [...field, "roots", "match", ...batchOptionNames],
  "subscription field": [...field, "subscribe"],
  "input field": [...typed, "defaultValue", "validate"],
  argument: [...typed, "defaultValue", "validate"],
  "enum value": [...common, "value"],
};

const fieldHints = new Map([["batch", "Use batchField() in place of field()."]]);

export function readMember(
  kind: keyof typeof optionNames,
  name: string,
  given: object,
  site = captureCallSite(),
): MemberDescription {
  const hints = kind === "field" ? fieldHints : undefined;
  assertDeclarationOptions(given, optionNames[kind], `the ${kind} "${name}"`, hints);
  const options = given as AnyOptions;
  const { description, deprecationReason, type, nullable, property, resolve, subscribe } = options;
  const { roots, match, maxBatchSize, compareBy, foreignKey, reads } = options;
  const batch =
    kind === "batch field" ? { roots: [roots], match, maxBatchSize, compareBy } : undefined;
  const args = Object.entries(options.args ?? {});
  const [page] = args.flatMap(([property, arg]) => {
    const connection = connectionOf(arg);
    return connection ? { property, connection } : [];
  });
  if ((batch ?? page) && !resolve)
    throw new TypeError(`The ${kind} "${name}" needs the option "resolve".`);
  return {
    name,
    site,
    description: description ?? undefined,
    deprecationReason: deprecationReason ?? undefined,
    type,
    nullable,
    property,
    ...readGuardOptions(options),
    value: kind === "enum value" ? options.value : options.defaultValue,
    annotations: readAnnotations(options, site),
    args: args
      .filter(([argName]) => argName !== page?.property)
      .map(([argName, arg]) => readMember("argument", argName, arg, site)),
    userResolver: resolve && {
      kind: "function",
      call: resolve as UserFunction,
      batch,
      page,
      reads,
    },
    reads: resolve ? undefined : reads,
    foreignKey: foreignKey === undefined ? undefined : { properties: foreignKey, site },
    subscription: subscribe && {
      userResolver: { kind: "function", call: subscribe as UserFunction },
    },
  };
}

export function readGuardOptions({ authorized, middleware = [] }: GuardOptions): ResolverChain {
  const roles = authorized === true ? [] : [authorized].flat();
  return { roles: authorized ? roles : undefined, middlewares: [middleware].flat() };
}

function readAnnotations(options: AnyOptions, site: CallSite): Annotation[] {
  const uses = Object.entries(directiveOptions).flatMap(([option, argument]) => {
    const name = option as keyof typeof directiveOptions;
    const given = options[name];
    if (given === undefined || given === false) return [];
    const values: unknown[] = name === "tag" || name === "cacheTag" ? [given].flat() : [given];
    return values.map((value) => {
      return { name, site, args: isRecord(value) ? value : argument ? { [argument]: value } : {} };
    });
  });
  const validators = options.validate
    ? [{ ...declareValidator(options.validate, "validate"), site }]
    : [];
  return [
    ...uses,
    ...validators,
    ...[options.directives ?? []].flat().map((text) => ({ text, site })),
  ];
}
