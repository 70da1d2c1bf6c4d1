import type { GraphQLCompositeType } from "graphql";
import type {
  EntityPlan,
  KeyPlan,
  ReferenceGuard,
  ReferenceResolverPlan,
} from "../../entities/plan";
import {
  useOf,
  type TypeDeclaration,
  type ReferenceResolverDeclaration,
} from "../../model/declarations";
import { parametersOf } from "../../model/user-resolvers";
import { findPath, propertyPathOf, type Selected, type FieldSetSelection } from "../field-sets";
import { pathsOf, sameKeyOf, type ResolverBinding, type ResolvedKey } from "../keys";
import { shapeOf, type Assembly } from "./shapes";

/** Skips invalid field sets, which the rules report. */
export function planEntities(assembly: Assembly): EntityPlan[] {
  const { draft, types, resolvers } = assembly;
  const typesByPrototype = new Map<unknown, TypeDeclaration>();
  for (const type of draft.types.values())
    if (type.kind === "object" && type.class) typesByPrototype.set(type.class.prototype, type);

  const plans = [...draft.entities.values()].flatMap((entity): EntityPlan | [] => {
    const { type } = entity;
    const keys = entity.keys.filter((key) => key.resolvable && key.isValid);
    if (keys.length === 0 || (type.kind !== "object" && draft.version === "1")) return [];
    const required = entity.required.filter((it) => it.isValid);
    const selectionsOf = (all: Selected[]): FieldSetSelection[] =>
      all.flatMap((it) => it.selections);
    return {
      type: types.named(type) as GraphQLCompositeType,
      isInterface: type.kind === "interface",
      keys: keys.map((key) => planKey(key, required, assembly)),
      reference: shapeOf(type, selectionsOf([...keys, ...required]), assembly),
      required: required.length > 0 ? shapeOf(type, selectionsOf(required), assembly) : undefined,
      assertRow: prepareRowCheck(type, typesByPrototype),
      authorize: resolvers.access?.guardOfType(type),
    };
  });
  return plans.sort((a, b) => (a.type.name < b.type.name ? -1 : 1));
}

function planKey(key: ResolvedKey, required: readonly Selected[], assembly: Assembly): KeyPlan {
  const shape = shapeOf(key.owner, key.selections, assembly, true);
  const [binding] = key.resolvers;
  if (!binding) return { fields: key.text, shape, resolver: undefined };

  const { resolver, owner } = binding;
  const arriving = [key, ...required];
  const propertiesOf = (path: string): string[] => {
    const found = findPath(path, arriving);
    return found ? propertyPathOf(found) : [path];
  };
  const { resolve, chain } = assembly.resolvers.forReference(resolver, propertiesOf, owner.name);
  const selections = arriving.flatMap((it) => it.selections);
  // Where the resolver can tell two references to one entity apart, they are not duplicates.
  const isKeyEnough = required.length === 0 || !readsRequired(resolver, key);
  const plan: ReferenceResolverPlan = {
    origin: resolver.origin,
    batch: resolver.batch ?? false,
    maxBatchSize: resolver.maxBatchSize,
    compareBy: resolver.compareBy,
    identity: isKeyEnough ? shape : shapeOf(key.owner, selections, assembly),
    resolve,
    chain,
    ...(owner.kind === "interface" && {
      typeOf: assembly.resolvers.typeFinder(owner),
      guardsByType: guardsByType(binding, key, assembly),
    }),
  };
  return { fields: key.text, shape, resolver: plan };
}

function readsRequired(resolver: ReferenceResolverDeclaration, key: ResolvedKey): boolean {
  const paths = pathsOf(resolver);
  if (paths.some((path) => !findPath(path, [key]))) return true;
  const references = parametersOf(resolver.userResolver).filter((it) => it.kind === "reference");
  const seesAll = paths.length === 0 || references.some((it) => it.path === undefined);
  return seesAll && resolver.batch === "ordered";
}

/**
 * An interface's resolver may return any implementation, and must not bypass the guards of that
 * type's own resolver or a narrower interface's. Only the key selects that resolver, because the
 * caller controls the rest of the representation.
 */
function guardsByType(
  binding: ResolverBinding,
  key: ResolvedKey,
  { draft, resolvers }: Assembly,
): Map<string, ReferenceGuard[]> {
  const resolversOf = (type: TypeDeclaration): ResolverBinding[] =>
    sameKeyOf(draft.entities.get(type), key)?.resolvers ?? [];
  const guardsOf = (type: TypeDeclaration): ReferenceGuard[] => {
    const narrower = type.related.filter((it) => it.related.includes(binding.owner));
    const bypassed = new Set([...narrower, type].flatMap(resolversOf));
    bypassed.delete(binding);
    return [...bypassed].flatMap(({ resolver }) => {
      const chain = resolvers.guardOfReference(resolver);
      return chain ? { chain, batch: Boolean(resolver.batch) } : [];
    });
  };
  return new Map(draft.possibleTypes(key.owner).map((type) => [type.name, guardsOf(type)]));
}

/** One object may serve as several types, so an instance of another is wrong only if it lacks a field. */
function prepareRowCheck(
  type: TypeDeclaration,
  typesByPrototype: ReadonlyMap<unknown, TypeDeclaration>,
): EntityPlan["assertRow"] {
  const stored = [...type.members.values()].filter(
    (it) => !(it.userResolver ?? it.foreignKey ?? it.nullableByDepth![0]) && !useOf(it, "external"),
  );
  return (row) => {
    const other =
      row.constructor === Object ? undefined : typesByPrototype.get(Object.getPrototypeOf(row));
    if (!other || other === type || (type.class && row instanceof (type.class as never))) return;
    const missing = stored.find(({ property }) => !(property in row));
    if (!missing) return;
    throw new Error(
      `The reference resolver of ${type.name} returned a ${other.name}, which has no "${missing.property}". Return a ${type.name}.`,
    );
  };
}
