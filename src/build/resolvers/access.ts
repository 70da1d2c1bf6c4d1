// Enforces @authenticated, @requiresScopes and @policy. A directive on a type is checked wherever a
// value of that type can come from: a field that returns it, an abstract type, or `_entities`.
import { GraphQLError, type GraphQLResolveInfo } from "graphql";
import {
  rootTypeNames,
  type DirectiveUse,
  type Element,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import type { Requirements } from "../../model/directive-options";
import { directiveSpecs } from "../../model/directives";
import { isObject, kindOf } from "../../common/instances";
import { andThen, type MaybePromise } from "../../common/promises";

/** Throws, or rejects, unless the caller may go on. */
export type Guard = (context: unknown, info: GraphQLResolveInfo) => MaybePromise<void>;

interface Caller {
  readonly scopes: ReadonlySet<unknown>;
  readonly policies: ReadonlySet<unknown>;
}

export class Access {
  /** By execution, not by context alone: a subscription's context outlives the grants that it had. */
  private readonly callers = new WeakMap<
    object,
    { context: unknown; caller: MaybePromise<Caller | null> }
  >();

  constructor(private readonly grantsOf: (context: unknown) => unknown) {}

  guardOfType(type: TypeDeclaration): Guard | undefined {
    return this.guard(type.name, [type]);
  }

  guardOfField(type: TypeDeclaration, field: Member): Guard | undefined {
    // No field leads to a root type, so its own fields stand guard for it.
    return this.guard(field.coordinate, [
      field,
      field.target,
      rootTypeNames.includes(type.name) ? type : undefined,
    ]);
  }

  private guard(coordinate: string, elements: readonly (Element | undefined)[]): Guard | undefined {
    const uses = elements.flatMap(
      (element) => element?.directives.filter((use) => directiveSpecs[use.name].access) ?? [],
    );
    if (uses.length === 0) return undefined;
    const judge = (caller: Caller | null): void => {
      if (!caller)
        throw refusal("UNAUTHENTICATED", `${coordinate} is only for callers who are signed in.`);
      if (!uses.every((use) => satisfies(caller, use)))
        throw refusal(
          "FORBIDDEN",
          `The caller lacks a scope or policy that ${coordinate} requires.`,
        );
    };
    return (context, info) => andThen(this.callerOf(context, info), judge);
  }

  private callerOf(
    context: unknown,
    { variableValues: execution }: GraphQLResolveInfo,
  ): MaybePromise<Caller | null> {
    const known = this.callers.get(execution);
    if (known && known.context === context) return known.caller;
    const entry = { context, caller: andThen(this.grantsOf(context), readGrants) };
    if (isObject(execution)) this.callers.set(execution, entry);
    return (entry.caller = andThen(entry.caller, (caller) => (entry.caller = caller)));
  }
}

function readGrants(grants: unknown): Caller | null {
  if (grants === null || grants === undefined) return null;
  if (!isObject(grants) || Array.isArray(grants)) {
    throw new Error(
      `The access function must give { scopes, policies } or null, but gave ${kindOf(grants)}.`,
    );
  }
  const read = (name: string): Set<unknown> => {
    const names = grants[name] ?? [];
    if (isObject(names) && Symbol.iterator in names) return new Set(names as Iterable<unknown>);
    throw new Error(
      `The access function must give ${name} as a list or a Set, but gave ${kindOf(names)}.`,
    );
  };
  return { scopes: read("scopes"), policies: read("policies") };
}

function satisfies(caller: Caller, { name, args }: DirectiveUse): boolean {
  if (name === "authenticated") return true;
  const kind = name === "policy" ? "policies" : "scopes";
  return (args[kind] as Requirements).some((all) => all.every((one) => caller[kind].has(one)));
}

function refusal(code: string, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code } });
}
