import type { Directive } from "@apollo/federation-internals";
import {
  coerceInputValue,
  DEFAULT_DEPRECATION_REASON,
  print,
  valueFromASTUntyped,
  type DirectiveNode,
} from "graphql";
import { directiveSpecs, type DirectiveName, type Place } from "../../../model/directives";
import type { Directives, KnownDirective } from "../model";
import type { SchemaNames } from "./schema-names";

/** Splits an element's directives into those that subgraft has an API for, and custom ones. */
export function readDirectives(
  applied: readonly Pick<Directive, "name" | "sourceAST">[],
  place: Place,
  schemaNames: SchemaNames,
): Directives {
  const known: KnownDirective[] = [];
  const custom: string[] = [];
  let deprecationReason: string | undefined;
  let specifiedByURL: string | undefined;
  for (const { name, sourceAST } of applied) {
    const node = sourceAST as DirectiveNode;
    const args = argumentsOf(node);
    const federationName = schemaNames.federationName(name);
    if (federationName) {
      known.push({ name: federationName, args: coerced(federationName, args).args });
    } else if (name === "specifiedBy") {
      specifiedByURL = String(args.url);
    } else if (name === "deprecated" && !hasExplicitDefaultReason(node)) {
      deprecationReason = String(args.reason ?? DEFAULT_DEPRECATION_REASON);
    } else if (
      (name === "cacheControl" || name === "contact") &&
      isApolloDirective(name, args, place)
    ) {
      known.push({ name, args });
    } else {
      custom.push(print(node));
    }
  }
  return { known, custom, deprecationReason, specifiedByURL };
}

/** Null arguments are treated as omitted. */
export function argumentsOf(node: DirectiveNode): Record<string, unknown> {
  const entries = (node.arguments ?? []).map(
    ({ name, value }) => [name.value, valueFromASTUntyped(value)] as const,
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== null));
}

/** The option would be printed as a bare `@deprecated`, so such a directive stays text. */
function hasExplicitDefaultReason(node: DirectiveNode): boolean {
  const { reason = DEFAULT_DEPRECATION_REASON } = argumentsOf(node);
  return Boolean(node.arguments?.length) && reason === DEFAULT_DEPRECATION_REASON;
}

function coerced(
  name: DirectiveName,
  given: Record<string, unknown>,
): { args: Record<string, unknown>; fits: boolean } {
  const definitions = directiveSpecs[name].args ?? {};
  let fits = Object.keys(given).every((arg) => Object.hasOwn(definitions, arg));
  const args: Record<string, unknown> = {};
  for (const [arg, { type }] of Object.entries(definitions)) {
    // Federation 1 let a field set be a list of names.
    const written = arg === "fields" ? [given[arg]].flat().join(" ") : given[arg];
    const value = coerceInputValue(written, type, () => (fits = false));
    if (written !== undefined) args[arg] = value;
  }
  return { args, fits };
}

/**
 * Schemas define `@cacheControl` and `@contact` themselves, so their meaning may differ from
 * Apollo's.
 */
function isApolloDirective(
  name: DirectiveName,
  args: Record<string, unknown>,
  place: Place,
): boolean {
  const { maxAge, inheritMaxAge } = args;
  const isContradictory = Number(maxAge) < 0 || (maxAge !== undefined && inheritMaxAge === true);
  return (
    directiveSpecs[name].places.includes(place) && coerced(name, args).fits && !isContradictory
  );
}
