import {
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLSchema,
  GraphQLString,
  GraphQLUnionType,
  Kind,
  specifiedDirectives,
  type GraphQLFieldConfig,
} from "graphql";
import { prepareEntities, prepareEntitiesField } from "../../entities/entities-field";
import type { Entities } from "../../entities/entities-request";
import type { EntityPlan } from "../../entities/plan";
import { declareType } from "../../model/declarations";
import type { Draft } from "../draft";
import { printSdl } from "../print/print-sdl";
import { planEntities } from "./entity-plans";
import { GraphqlTypes } from "./graphql-types";
import { builtInDefinitions, schemaDirectiveNodes } from "./links";
import { addAstNodes } from "./nodes";
import { Resolvers } from "./resolvers";
import { shapeOf } from "./shapes";

type Field = GraphQLFieldConfig<unknown, unknown>;

export interface AssembledSchema {
  readonly schema: GraphQLSchema;
  /** What `_service` answers, in the schema and in every copy of it. */
  readonly service: { sdl: string };
  readonly resolvers: Resolvers;
}

export function assembleSchema(draft: Draft): AssembledSchema {
  const declarations = [...draft.types.values()];
  declarations.forEach(addAstNodes);
  const service = { sdl: printSdl(draft) };
  const resolvers: Resolvers = new Resolvers(draft, {
    shapeOf: (type, selections) => shapeOf(type, selections, assembly),
    entities: () => entities,
  });
  const types = new GraphqlTypes(resolvers);
  const assembly = { draft, types, resolvers };

  const plans = planEntities(assembly);
  const entities = prepareEntities(plans);
  if (plans.some((plan) => !plan.isInterface))
    types.extraQueryFields._entities = entitiesField(plans, entities);
  types.extraQueryFields._service = serviceField(service);

  const root = (name: string): GraphQLObjectType | undefined => {
    const type =
      draft.types.get(name) ?? (name === "Query" ? declareType("object", name) : undefined);
    return type && (types.named(type) as GraphQLObjectType);
  };
  const schemaDirectives = schemaDirectiveNodes(draft);
  const schema = new GraphQLSchema({
    description: draft.config.description,
    query: root("Query"),
    mutation: root("Mutation"),
    subscription: root("Subscription"),
    types: declarations.filter((it) => it.kind !== "directive").map(types.named),
    directives: [
      ...specifiedDirectives,
      ...builtInDefinitions(draft),
      ...declarations.filter((it) => it.kind === "directive").map((it) => types.directive(it)),
    ],
    extensionASTNodes:
      schemaDirectives.length > 0
        ? [{ kind: Kind.SCHEMA_EXTENSION, directives: schemaDirectives }]
        : [],
  });
  return { schema, service, resolvers };
}

function entitiesField(plans: readonly EntityPlan[], entities: Entities): Field {
  const { resolve, resolveType } = prepareEntitiesField(entities);
  const types = plans
    .filter((plan) => !plan.isInterface)
    .map((plan) => plan.type as GraphQLObjectType);
  const entity = new GraphQLUnionType({ name: "_Entity", types, resolveType });
  const representation = new GraphQLNonNull(new GraphQLScalarType({ name: "_Any" }));
  return {
    type: new GraphQLNonNull(new GraphQLList(entity)),
    args: { representations: { type: new GraphQLNonNull(new GraphQLList(representation)) } },
    resolve,
  };
}

function serviceField(service: AssembledSchema["service"]): Field {
  const type = new GraphQLObjectType({
    name: "_Service",
    fields: { sdl: { type: GraphQLString } },
  });
  return { type: new GraphQLNonNull(type), resolve: () => ({ ...service }) };
}
