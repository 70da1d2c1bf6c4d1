import type { GraphQLResolveInfo } from "graphql";
import { EntitiesRequest, type Entities } from "./entities-request";
import type { EntityPlan } from "./plan";
import { PreparedEntity } from "./prepared-entity";
import { TypeMarks } from "./type-marks";

export interface EntitiesField {
  /** The resolver of `Query._entities`. */
  readonly resolve: (
    root: unknown,
    args: { representations: readonly unknown[] },
    context: unknown,
    info: GraphQLResolveInfo,
  ) => unknown;
  /** The type resolver of the `_Entity` union. */
  readonly resolveType: (entity: object) => string | undefined;
}

export function prepareEntities(plans: readonly EntityPlan[]): Entities {
  return {
    byName: new Map(plans.map((plan) => [plan.type.name, new PreparedEntity(plan)])),
    marks: new TypeMarks(plans.filter((plan) => !plan.isInterface)),
  };
}

export function prepareEntitiesField(entities: Entities): EntitiesField {
  return {
    resolve: (_root, { representations }, context, info) =>
      new EntitiesRequest(entities, representations, context, info).run(),
    resolveType: (entity) => entities.marks.typeOf(entity),
  };
}
