import type { GraphQLCompositeType } from "graphql";
import type {
  EntityPlan,
  KeyPlan,
  ReferenceGuard,
  ReferenceResolverPlan,
  Shape,
} from "../../entities/plan";
import { useOf, type TypeDeclaration } from "../../model/declarations";
import type { Draft } from "../draft";
import { isValidFieldSet, fieldPathOf, type FieldSetSelection } from "../field-sets";
import {
  findPath,
  pathsOf,
  type ResolverBinding,
  type ResolvedEntity,
  type ResolvedKey,
} from "../keys";
import type { Resolvers } from "./resolvers";
import type { GraphqlTypes } from "./graphql-types";
import { Shapes } from "./shapes";

/** Skips invalid field sets, which the rules report. */
export function planEntities(
  draft: Draft,
  types: GraphqlTypes,
  resolvers: Resolvers,
): EntityPlan[] {
  const planner = new EntityPlanner(draft, types, resolvers);
  return [...draft.entities.values()]
    .filter(({ type }) => type.kind === "object" || draft.version !== "1")
    .map((entity) => planner.plan(entity))
    .filter((plan) => plan.keys.length > 0)
    .sort((a, b) => (a.type.name < b.type.name ? -1 : 1));
}

class EntityPlanner {
  private readonly shapes: Shapes;
  private readonly typesByPrototype = new Map<unknown, TypeDeclaration>();

  constructor(
    private readonly draft: Draft,
    private readonly types: GraphqlTypes,
    private readonly resolvers: Resolvers,
  ) {
    this.shapes = new Shapes(draft, types, resolvers);
    for (const type of draft.types.values())
      if (type.kind === "object" && type.class)
        this.typesByPrototype.set(type.class.prototype, type);
  }

  plan(entity: ResolvedEntity): EntityPlan {
    const { type } = entity;
    const keys = entity.keys.filter((key) => key.resolvable && isValidFieldSet(key.fieldSet));
    const required = entity.required
      .filter(isValidFieldSet)
      .flatMap((fieldSet) => fieldSet.selections);
    return {
      type: this.types.named(type) as GraphQLCompositeType,
      isInterface: type.kind === "interface",
      keys: keys.map((key) => this.planKey(key, entity, required)),
      reference: this.shapes.of(type, [
        ...keys.flatMap((key) => key.fieldSet.selections),
        ...required,
      ]),
      required: required.length > 0 ? this.shapes.of(type, required) : undefined,
      assertRow: prepareRowCheck(type, this.typesByPrototype),
      authorize: this.resolvers.access?.guardOfType(type),
    };
  }

  private planKey(
    key: ResolvedKey,
    entity: ResolvedEntity,
    required: readonly FieldSetSelection[],
  ): KeyPlan {
    const [binding] = key.resolvers;
    const shape = this.shapes.ofKey(entity.type, key.fieldSet.selections);
    return {
      fields: key.fieldSet.text,
      shape,
      resolver: binding && this.planResolver(binding, key, shape, entity, required),
    };
  }

  private planResolver(
    binding: ResolverBinding,
    key: ResolvedKey,
    keyShape: Shape,
    entity: ResolvedEntity,
    required: readonly FieldSetSelection[],
  ): ReferenceResolverPlan {
    const { resolver, owner } = binding;
    const fieldSets = [key.fieldSet, ...entity.required];
    const paths = pathsOf(resolver);
    // Where the resolver can tell two references to one entity apart, they are not duplicates.
    const { userResolver } = resolver;
    const seesAll =
      userResolver.kind === "function" ||
      paths.length === 0 ||
      userResolver.parameters.some((it) => it.kind === "reference" && it.path === undefined);
    const asksForRequired = paths.some((path) => !findPath(path, [key.fieldSet]));
    const differences =
      asksForRequired || (seesAll && resolver.batch === "ordered") ? required : [];
    const propertiesOf = (path: string): string[] => {
      const found = findPath(path, fieldSets);
      return found
        ? fieldPathOf(found).map(({ member, node }) => member?.property ?? node.name.value)
        : [path];
    };
    const { resolve, chain } = this.resolvers.forReference(resolver, propertiesOf, owner.name);
    return {
      origin: resolver.origin,
      batch: resolver.batch ?? false,
      maxBatchSize: resolver.maxBatchSize,
      compareBy: resolver.compareBy,
      identity:
        differences.length === 0
          ? keyShape
          : this.shapes.of(entity.type, [...key.fieldSet.selections, ...differences]),
      resolve,
      chain,
      ...(owner.kind === "interface" && {
        typeOf: this.resolvers.typeFinder(owner),
        guardsByType: this.guardsByType(binding, key, entity.type),
      }),
    };
  }

  /**
   * An interface's resolver may return any implementation, and must not bypass the guards of that
   * type's own resolver or a narrower interface's. Only the key selects that resolver, because the
   * caller controls the rest of the representation.
   */
  private guardsByType(
    binding: ResolverBinding,
    key: ResolvedKey,
    asked: TypeDeclaration,
  ): Map<string, ReferenceGuard[]> {
    const resolversOf = (type: TypeDeclaration): ResolverBinding[] =>
      this.draft.entities.get(type)?.keys.find((it) => it.fingerprint === key.fingerprint)
        ?.resolvers ?? [];
    const guardsOf = (type: TypeDeclaration): ReferenceGuard[] => {
      const narrower = type.related.filter((it) => it.related.includes(binding.owner));
      const bypassed = new Set([...narrower, type].flatMap(resolversOf));
      bypassed.delete(binding);
      return [...bypassed].flatMap(({ resolver }) => {
        const chain = this.resolvers.forReference(resolver, (path) => [path], type.name).guard;
        return chain ? { chain, batch: Boolean(resolver.batch) } : [];
      });
    };
    return new Map(this.draft.possibleTypes(asked).map((type) => [type.name, guardsOf(type)]));
  }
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
