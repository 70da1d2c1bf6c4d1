// Enforces @authenticated, @requiresScopes and @policy. A directive on a type is checked wherever a
// value of that type can come from: a field that returns it, an abstract type, or `_entities`.
import type { GraphQLResolveInfo } from "graphql";
import { rootTypeNames, type Member, type TypeDeclaration } from "../model/declarations";
import { guardsOf, type Guard } from "../model/guards";
import { accessDenied, readGrants, satisfies, type Caller } from "../model/grants";
import { isObject } from "../common/instances";
import { andThen, type MaybePromise } from "../common/promises";

/** Throws or rejects if the caller is denied. */
export type AccessCheck = (context: unknown, info: GraphQLResolveInfo) => MaybePromise<void>;

export class Access {
  /** Cached per execution, not per context: grants can change during a subscription. */
  private readonly callers = new WeakMap<
    object,
    { context: unknown; caller: MaybePromise<Caller> }
  >();

  constructor(private readonly grantsOf: (context: unknown) => unknown) {}

  guardOfType(type: TypeDeclaration): AccessCheck | undefined {
    return this.guard(type.name, guardsOf(type));
  }

  guardOfField(type: TypeDeclaration, field: Member): AccessCheck | undefined {
    // The field that returned the parent has checked its type's. No field need return a root type.
    const isChecked = !rootTypeNames.includes(type.name) && field.target !== type;
    return this.guard(
      field.coordinate,
      guardsOf(field).filter((it) => !isChecked || it.declaredOn !== type.name),
    );
  }

  private guard(coordinate: string, guards: readonly Guard[]): AccessCheck | undefined {
    const uses = guards
      .filter(({ kind }) => kind !== "authorized" && kind !== "row")
      .map(({ kind, requirements }) => ({
        name: kind,
        args: { scopes: requirements, policies: requirements },
      }));
    if (uses.length === 0) return undefined;
    const check = (caller: Caller): void => {
      if (!uses.every((use) => satisfies(caller, use)))
        throw accessDenied(coordinate, caller.authenticated);
    };
    return (context, info) => andThen(this.callerOf(context, info), check);
  }

  private callerOf(
    context: unknown,
    { variableValues: execution }: GraphQLResolveInfo,
  ): MaybePromise<Caller> {
    const known = this.callers.get(execution);
    if (known && known.context === context) return known.caller;
    const entry = { context, caller: andThen(this.grantsOf(context), readGrants) };
    if (isObject(execution)) this.callers.set(execution, entry);
    return (entry.caller = andThen(entry.caller, (caller) => (entry.caller = caller)));
  }
}
