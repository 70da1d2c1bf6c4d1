import { isDeepStrictEqual } from "node:util";
import type { Requirements } from "./directive-options";
import { directiveSpecs } from "./directives";
import type { Guard } from "./guards";
import type { ResolverChain } from "./user-resolvers";

/** Whether every caller who passes all of `guards` would pass `other` too. */
export function implies(guards: readonly Guard[], other: Guard): boolean {
  const { kind, roles = [], requirements } = other;
  const sameKind = guards.filter((guard) => guard.kind === kind);
  if (requirements) {
    const given = sameKind.map((guard) => guard.requirements!);
    return alwaysMeets(requirements, given, []);
  }
  // Each subgraph has its own rows, and so its own code to decide on them.
  if (kind === "row") return sameKind.length > 0;
  // Any guard but a policy is taken to refuse a caller who is not signed in.
  if (roles.length === 0) return guards.some((guard) => guard.kind !== "policy");
  // Only the authChecker knows whether more roles admit more callers or fewer.
  return sameKind.some(
    ({ roles: theirs = [] }) => includesAll(theirs, roles) && includesAll(roles, theirs),
  );
}

/** The guards of any field that hold for all of them, so that they amount to a guard on the type. */
export function commonGuards(guardsByField: readonly (readonly Guard[])[]): Guard[] {
  return distinctGuards(guardsByField.flat()).filter((guard) =>
    guardsByField.every((guards) => implies(guards, guard)),
  );
}

export function distinctGuards(guards: readonly Guard[]): Guard[] {
  return [...new Map(guards.map((guard) => [asDecorator(guard), guard])).values()];
}

/** Such as `@RequiresScopes([["read"]])`. Guards that check the same give the same text. */
export function asDecorator({ kind, roles = [], requirements }: Guard): string {
  if (kind === "row") return "@RowGuard";
  if (kind === "authorized") return `@Authorized(${JSON.stringify(roles).slice(1, -1)})`;
  return `${directiveSpecs[kind].decorator}(${requirements ? JSON.stringify(requirements) : ""})`;
}

/** Whether `wanted` is met whichever alternative of each of `given` a caller holds. */
function alwaysMeets(
  wanted: Requirements,
  [first, ...rest]: readonly Requirements[],
  held: readonly string[],
): boolean {
  if (wanted.some((all) => includesAll(held, all))) return true;
  return first?.every((all) => alwaysMeets(wanted, rest, [...held, ...all])) ?? false;
}

function includesAll(held: readonly string[], wanted: readonly string[]): boolean {
  return wanted.every((name) => held.includes(name));
}

export function haveSameRoles(a: ResolverChain, b: ResolverChain): boolean {
  return isDeepStrictEqual(a.roles && new Set(a.roles), b.roles && new Set(b.roles));
}
