import { Kind, type GraphQLCompositeType, type GraphQLLeafType } from "graphql";
import type {
  EntityPlan,
  KeyPlan,
  ReferenceResolverPlan,
  Shape,
  ShapeField,
} from "../../entities/plan";
import {
  isAbstract,
  isComposite,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import type { Draft } from "../draft";
import { isSound, trailOf, type Selection } from "../field-sets";
import { findPath, pathsOf, type Binding, type Entity, type Key } from "../keys";
import type { Resolvers } from "../resolvers/resolvers";
import type { GraphqlTypes } from "./graphql-types";

/** Field sets with mistakes are left out: the rules are about to refuse the build. */
export function planEntities(
  draft: Draft,
  types: GraphqlTypes,
  resolvers: Resolvers,
): EntityPlan[] {
  const planner = new Planner(draft, types, resolvers);
  return [...draft.entities.values()]
    .filter(({ type }) => type.kind === "object" || draft.version !== "1")
    .map((entity) => planner.plan(entity))
    .filter((plan) => plan.keys.length > 0)
    .sort((a, b) => (a.type.name < b.type.name ? -1 : 1));
}

class Planner {
  constructor(
    private readonly draft: Draft,
    private readonly types: GraphqlTypes,
    private readonly resolvers: Resolvers,
  ) {}

  plan(entity: Entity): EntityPlan {
    const { type } = entity;
    const keys = entity.keys.filter((key) => key.resolvable && isSound(key.fieldSet));
    const required = entity.required.filter(isSound).flatMap((fieldSet) => fieldSet.selections);
    return {
      type: this.types.named(type) as GraphQLCompositeType,
      isInterface: type.kind === "interface",
      keys: keys.map((key) => this.planKey(key, entity, required)),
      reference: this.shape(type, [...keys.flatMap((key) => key.fieldSet.selections), ...required]),
      required: required.length > 0 ? this.shape(type, required) : undefined,
      authorize: this.resolvers.access?.guardOfType(type),
    };
  }

  private planKey(key: Key, entity: Entity, required: readonly Selection[]): KeyPlan {
    const [binding] = key.resolvers;
    const shape = this.shape(entity.type, key.fieldSet.selections);
    return {
      fields: key.fieldSet.text,
      shape,
      resolver: binding && this.planResolver(binding, key, shape, entity, required),
    };
  }

  private planResolver(
    { resolver, owner }: Binding,
    key: Key,
    keyShape: Shape,
    entity: Entity,
    required: readonly Selection[],
  ): ReferenceResolverPlan {
    const fieldSets = [key.fieldSet, ...entity.required];
    const paths = pathsOf(resolver);
    // Where the resolver can tell two references to one entity apart, they are not duplicates.
    const { handler } = resolver;
    const seesAll =
      handler.kind === "function" ||
      paths.length === 0 ||
      handler.parameters.some((it) => it.kind === "reference" && it.path === undefined);
    const asksForRequired = paths.some((path) => !findPath(path, [key.fieldSet]));
    const differences =
      asksForRequired || (seesAll && resolver.batch === "ordered") ? required : [];
    const propertiesOf = (path: string): string[] => {
      const found = findPath(path, fieldSets);
      return found
        ? trailOf(found).map(({ member, node }) => member?.property ?? node.name.value)
        : [path];
    };
    return {
      origin: resolver.origin,
      batch: resolver.batch ?? false,
      identity:
        differences.length === 0
          ? keyShape
          : this.shape(entity.type, [...key.fieldSet.selections, ...differences]),
      typeOf: owner.kind === "interface" ? this.resolvers.typeFinder(owner) : undefined,
      ...this.resolvers.forReference(resolver, propertiesOf),
    };
  }

  private shape(type: TypeDeclaration, selections: readonly Selection[]): Shape {
    const byMember = new Map<Member, Selection[]>();
    for (const { member, children } of this.fieldsOn(type, selections)) {
      const own = member && type.members.get(member.name);
      if (own?.target) byMember.set(own, [...(byMember.get(own) ?? []), ...children]);
    }
    const variants = isAbstract(type)
      ? this.draft.possibleTypes(type).map((it) => [it.name, this.shape(it, selections)] as const)
      : undefined;
    return {
      typeName: type.name,
      class: type.class,
      fields: [...byMember].map(([member, children]) => this.shapeField(member, children)),
      variants: variants && new Map(variants),
    };
  }

  private fieldsOn(type: TypeDeclaration, selections: readonly Selection[]): Selection[] {
    return selections.flatMap((selection) => {
      const { node, target, children } = selection;
      if (node.kind === Kind.FIELD) return selection;
      const applies =
        target && (target === type || this.draft.possibleTypes(target).includes(type));
      return applies ? this.fieldsOn(type, children) : [];
    });
  }

  private shapeField(member: Member, children: readonly Selection[]): ShapeField {
    const target = member.target!;
    return {
      name: member.name,
      property: member.property,
      levels: member.levels!,
      read: this.resolvers.keyReader(member),
      ...(isComposite(target)
        ? { shape: this.shape(target, children) }
        : { leaf: this.types.named(target) as GraphQLLeafType }),
    };
  }
}
