import { asDecorator, distinctGuards, implies } from "../../../model/compare-guards";
import { useOf, type TypeDeclaration } from "../../../model/declarations";
import { guardsOf, keyGuardsOf, type Guard } from "../../../model/guards";
import type { Draft } from "../../draft";
import type { Selection } from "../../field-sets";
import type { Entity, Key } from "../../keys";
import type { Rule } from "../rule";
import {
  pathFinder,
  queryableTypes,
  type Check,
  type FindPaths,
  type AccessPath,
} from "./access-paths";

export const unguardedEntities: Rule = (draft, problems) => {
  const hasGuards = (type: TypeDeclaration): boolean =>
    keyGuardsOf(type).length > 0 || [...type.members.values()].some((it) => guardsOf(it).length);
  if (![...draft.types.values()].some(hasGuards)) return;

  const findPaths = pathFinder(draft);
  const isQueryable = prepareIsQueryable(draft);
  for (const entity of draft.entities.values()) {
    const { type } = entity;
    if (type.kind !== "object" || useOf(type, "external")) continue;
    for (const key of resolvableKeys(entity)) {
      const skipped = skippedChecks(entity, key, draft, findPaths, isQueryable);
      if (!skipped) continue;
      const resolver = key.resolvers[0]?.resolver;
      problems.warn("ENTITY_UNGUARDED", type, describeUnguarded(type, key, skipped), resolver);
    }
  }
};

/** Whether a caller who passes the guards `held` can read the type by a query. */
type IsQueryable = (type: TypeDeclaration, held: readonly Guard[]) => boolean;

/** One search serves every entity, so that those which are open anyway need none of their own. */
function prepareIsQueryable(draft: Draft): IsQueryable {
  const typesByGuards = new Map<string, Set<TypeDeclaration>>();
  return (type, held) => {
    const label = labelOf(held);
    const types = typesByGuards.get(label) ?? queryableTypes(draft, (it) => implies(held, it));
    typesByGuards.set(label, types);
    return types.has(type);
  };
}

function labelOf(guards: readonly Guard[]): string {
  return guards.map(asDecorator).join();
}

/** The checks that `_entities` skips for this key, compared with the other paths to the entity. */
function skippedChecks(
  entity: Entity,
  key: Key,
  draft: Draft,
  findPaths: FindPaths,
  isQueryable: IsQueryable,
): readonly Check[] | undefined {
  const { type } = entity;
  const isLoaded = key.resolvers.length > 0;
  const ofKey = checksOf(entity, key).map(({ guard }) => guard);
  const exposed = guardsOfExposed(type, key.fieldSet.selections, isLoaded, ofKey);
  const distinct = new Map(
    exposed.filter((held) => !isQueryable(type, held)).map((held) => [labelOf(held), held]),
  );
  if (distinct.size === 0) return undefined;

  const pathsFor = (passes: (guard: Guard) => boolean): AccessPath[][] =>
    groupByStart(findPaths(type, passes), draft).map((paths) =>
      paths.filter(({ checks }) => checks.every(({ guard }) => passes(guard))),
    );
  const all = pathsFor(() => true);
  const decisive = all.findIndex((paths) => paths.length > 0);
  const intended = (all[decisive] ?? []).map(({ checks }) => checks);
  const otherKeys = resolvableKeys(entity).map((other) => checksOf(entity, other));
  // Without a reference resolver, another subgraph owns the entity, and a parent's guard says
  // nothing about it: a private order may refer to a public product.
  const isOwn = isLoaded || all.flat().some(({ hasOwnGuard }) => hasOwnGuard);

  for (const held of distinct.values()) {
    const passes = (guard: Guard): boolean => implies(held, guard);
    const open = pathsFor(passes);
    const [weakest] = [...(isOwn && !open[decisive]?.length ? intended : []), ...otherKeys]
      .map((checks) => checks.filter(({ guard }) => !passes(guard)))
      .filter((checks) => checks.length > 0)
      .sort((a, b) => a.filter(needsMoreThanSignIn).length - b.filter(needsMoreThanSignIn).length);
    if (weakest) return weakest;
  }
  return undefined;
}

/**
 * Groups paths by where they start: queries, subscriptions, other entities' keys, mutations.
 * Earlier groups are better evidence of who is meant to read the type: a public `signUp` returns
 * only the caller's own row.
 */
function groupByStart(paths: readonly AccessPath[], { entities }: Draft): AccessPath[][] {
  const fromRoot = (name: string): AccessPath[] => paths.filter(({ from }) => from.name === name);
  const fromKeys = paths.flatMap((path) => {
    const entity = entities.get(path.from);
    if (!entity) return [];
    return resolvableKeys(entity).map((key) => ({
      ...path,
      checks: [...checksOf(entity, key), ...path.checks],
    }));
  });
  return [fromRoot("Query"), fromRoot("Subscription"), fromKeys, fromRoot("Mutation")];
}

function resolvableKeys({ keys }: Entity): Key[] {
  return keys.filter(({ resolvable }) => resolvable);
}

function checksOf({ type }: Entity, { fieldSet, resolvers }: Key): Check[] {
  const place = resolvers[0]?.resolver.origin ?? type.name;
  const guards = keyGuardsOf(type).find(({ key }) => key === fieldSet.text)?.guards ?? [];
  return guards.map((guard) => ({ place, guard }));
}

/** The guards of each field that reveals more than the key that the caller sent. */
function guardsOfExposed(
  type: TypeDeclaration,
  key: readonly Selection[],
  isLoaded: boolean,
  above: readonly Guard[],
): (readonly Guard[])[] {
  return [...type.members.values()].flatMap((field) => {
    if (useOf(field, "external")) return [];
    const guards = [...above, ...guardsOf(field)];
    const selected = key.filter(({ member }) => member === field);
    if (selected.length === 0) return isLoaded || field.userResolver ? [guards] : [];
    const inner = selected.flatMap(({ children }) => children);
    return inner.length > 0 ? guardsOfExposed(field.target!, inner, isLoaded, guards) : [];
  });
}

function needsMoreThanSignIn({ guard }: Check): boolean {
  return Boolean(guard.requirements ?? guard.roles?.length);
}

function describeUnguarded({ name }: TypeDeclaration, key: Key, skipped: readonly Check[]): string {
  const resolver = key.resolvers[0]?.resolver;
  const loader = resolver ? `its reference resolver ${resolver.origin}` : "its fields";
  const guards = distinctGuards(skipped.map(({ guard }) => guard));
  const checks = skipped.map(({ place, guard }) => `${asDecorator(guard)} on ${place}`);
  const additions = guards.map(
    (guard) => `${asDecorator(guard)} to ${guard.kind === "authorized" ? loader : name}`,
  );
  return `${name} is behind ${checks.join(" and ")}, but _entities does not ask for that, and any subgraph can refer to it by ${key.fieldSet.label}. Add ${additions.join(" and ")}. If it is meant to be open, or your own code checks the caller, pass acceptWarnings: { ENTITY_UNGUARDED: ["${name}"] }.`;
}
