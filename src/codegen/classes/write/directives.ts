// The three ways to apply a directive: a decorator, a descriptor's method, a descriptor's option.
import { directiveNames, directiveSpecs } from "../../../model/directives";
import type { Directives, ImportedField, KnownDirective } from "../model";
import type { ModuleScope } from "./scope";
import { call, list, literal, literals, object, options, quoted, type Properties } from "./syntax";
import { hasMixedItems, typeThunk, valueOptions } from "./types";

/** Arguments that are passed positionally. The others go in an options object. */
const bareArguments = ["fields", "from", "name", "scopes", "policies", "field", "weight", "format"];

export function decorators({ known, custom }: Directives, scope: ModuleScope): string[] {
  return [
    ...inOrder(known).map((use) =>
      call(`@${scope.use(directiveSpecs[use.name].decorator.slice(1))}`, ...argumentsOf(use)),
    ),
    ...custom.map((text) => call(`@${scope.use("Directive")}`, quoted(text))),
  ];
}

/** Calls to chain onto the descriptor of a type. */
export function descriptorCalls({ known, custom }: Directives): string[] {
  return [
    ...inOrder(known).map((use) =>
      call(`.${use.name === "context" ? "federationContext" : use.name}`, ...argumentsOf(use)),
    ),
    ...custom.map((text) => call(".directive", quoted(text))),
  ];
}

/** For an enum value or an argument, whose directives have one argument at most. */
export function directiveOptions({ known, custom }: Directives): Properties {
  const properties: Record<string, string | undefined> = {};
  for (const name of new Set(inOrder(known).map((use) => use.name))) {
    const values = known
      .filter((use) => use.name === name)
      .map((use) => argumentsOf(use)[0] ?? "true");
    properties[name] = values.length === 1 ? values[0] : list(values);
  }
  return { ...properties, directives: custom.length > 0 ? literal(custom) : undefined };
}

/** The `args` of a descriptor. */
export function describedArguments(
  args: readonly ImportedField[],
  scope: ModuleScope,
): string | undefined {
  const described = args.map((arg) => {
    const properties = {
      type: typeThunk(arg.type, scope),
      ...valueOptions(arg, scope),
      ...(hasMixedItems(arg.type) && { nullable: literal(arg.type.nullableByDepth) }),
      ...directiveOptions(arg),
    };
    return [arg.name, object(properties)] as const;
  });
  return options(Object.fromEntries(described));
}

function inOrder(known: readonly KnownDirective[]): KnownDirective[] {
  return known.toSorted((a, b) => directiveNames.indexOf(a.name) - directiveNames.indexOf(b.name));
}

function argumentsOf({ name, args }: KnownDirective): string[] {
  const entries = Object.entries(args);
  const bare = entries.filter(([arg]) => bareArguments.includes(arg));
  const rest = literals(Object.fromEntries(entries.filter((entry) => !bare.includes(entry))));
  const needsOptions =
    name === "listSize" || name === "cacheControl" || options(rest) !== undefined;
  return [...bare.map(([, value]) => literal(value)), ...(needsOptions ? [object(rest)] : [])];
}
