import {
  AccessPaths,
  type GuardGraph,
  type Start,
  type AccessStep,
} from "../../../model/access-paths";
import { asDecorator, distinctGuards, implies } from "../../../model/compare-guards";
import { useOf, type TypeDeclaration } from "../../../model/declarations";
import { guardsOf, keyGuardsOf, type Guard } from "../../../model/guards";
import type { Draft } from "../../draft";
import type { FieldSetSelection } from "../../field-sets";
import type { ResolvedEntity, ResolvedKey } from "../../keys";
import type { Rule } from "../rule";

/** One guard, with the field or reference resolver that has it. */
interface Check {
  readonly place: string;
  readonly guard: Guard;
}

/**
 * Earlier starts are better evidence of who is meant to read a type: a public `signUp` returns only the
 * caller's own row.
 */
const starts: readonly Start[] = ["Query", "Subscription", "other keys", "Mutation"];

export const unguardedEntities: Rule = (draft, problems) => {
  const hasGuards = (type: TypeDeclaration): boolean =>
    keyGuardsOf(type).length > 0 || [...type.members.values()].some((it) => guardsOf(it).length);
  if (![...draft.types.values()].some(hasGuards)) return;

  const paths = new AccessPaths(graphOf(draft));
  for (const entity of draft.entities.values()) {
    const { type } = entity;
    if (type.kind !== "object" || useOf(type, "external")) continue;
    for (const key of resolvableKeys(entity)) {
      const skipped = skippedChecks(entity, key, paths);
      if (!skipped) continue;
      const resolver = key.resolvers[0]?.resolver;
      problems.warn("ENTITY_UNGUARDED", type, describeUnguarded(key, skipped), resolver);
    }
  }
};

function graphOf({ types, entities, possibleTypes }: Draft): GuardGraph {
  return new Map(
    [...types.values()].map((type) => {
      const fields = [...(type.kind === "object" ? type.members.values() : [])].map((field) => ({
        place: field.coordinate,
        target: field.target?.name ?? "",
        guards: guardsOf(field),
      }));
      const entity = entities.get(type);
      const keys = entity && resolvableKeys(entity).map(stepOf);
      const names = possibleTypes(type).map((it) => it.name);
      return [type.coordinate, { possibleTypes: names, fields, keys }];
    }),
  );
}

function resolvableKeys({ keys }: ResolvedEntity): ResolvedKey[] {
  return keys.filter(({ resolvable }) => resolvable);
}

function stepOf({ owner: type, text, resolvers }: ResolvedKey): AccessStep {
  const guards = keyGuardsOf(type).find(({ key }) => key === text)?.guards ?? [];
  return { place: resolvers[0]?.resolver.origin ?? type.name, guards };
}

/** The checks that `_entities` skips for this key, compared with the other paths to the entity. */
function skippedChecks(
  entity: ResolvedEntity,
  key: ResolvedKey,
  paths: AccessPaths,
): readonly Check[] | undefined {
  const { type } = entity;
  const isLoaded = key.resolvers.length > 0;
  const ofKey = stepOf(key).guards;
  const exposed = guardsOfExposed(type, key.selections, isLoaded, ofKey);
  const otherKeys = resolvableKeys(entity).map((other) => [stepOf(other)]);

  for (const [label, held] of new Map(exposed.map((it) => [it.map(asDecorator).join(), it]))) {
    const visitor = {
      label,
      passes: (guards: readonly Guard[]) => guards.every((it) => implies(held, it)),
    };
    if (paths.exists("Query", type.name, visitor)) continue;
    const decisive = starts.find((start) => paths.exists(start, type.name));
    // Without a reference resolver, another subgraph owns the entity, and a parent's guard says
    // nothing about it: a private order may refer to a public product.
    const isBehindGuards =
      decisive &&
      !paths.exists(decisive, type.name, visitor) &&
      (isLoaded || paths.hasOwnGuard(type.name));
    const [weakest] = [...(isBehindGuards ? paths.nearest(decisive, type.name) : []), ...otherKeys]
      .map((steps) =>
        steps.flatMap(({ place, guards }) => guards.map((guard) => ({ place, guard }))),
      )
      .map((checks) => checks.filter(({ guard }) => !implies(held, guard)))
      .filter((checks) => checks.length > 0)
      .sort((a, b) => a.filter(needsMoreThanSignIn).length - b.filter(needsMoreThanSignIn).length);
    if (weakest) return weakest;
  }
  return undefined;
}

/** The guards of each field that reveals more than the key that the caller sent. */
function guardsOfExposed(
  type: TypeDeclaration,
  key: readonly FieldSetSelection[],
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

function describeUnguarded(key: ResolvedKey, skipped: readonly Check[]): string {
  const { name } = key.owner;
  const resolver = key.resolvers[0]?.resolver;
  const loader = resolver ? `its reference resolver ${resolver.origin}` : "its fields";
  const guards = distinctGuards(skipped.map(({ guard }) => guard));
  const placeOf = ({ place, guard }: Check): string =>
    guard.kind === "authorized" ? place : guard.declaredOn;
  const checks = new Set(skipped.map((it) => `${asDecorator(it.guard)} on ${placeOf(it)}`));
  const additions = guards.map(
    (guard) => `${asDecorator(guard)} to ${guard.kind === "authorized" ? loader : name}`,
  );
  return `${name} is behind ${[...checks].join(" and ")}, but _entities does not ask for that, and any subgraph can refer to it by ${key.label}. Add ${additions.join(" and ")}. If it is meant to be open, or your own code checks the caller, pass acceptWarnings: { ENTITY_UNGUARDED: ["${name}"] }.`;
}
