import { MapperKind, mapSchema } from "@graphql-tools/utils";
import { GraphQLInt, defaultFieldResolver, type GraphQLSchema } from "graphql";
import { buildSubgraph, Directive, Query, Resolver } from "subgraft/typed";

@Resolver()
class Greetings {
  @Query(() => String)
  @Directive("@truncate")
  greeting(): string {
    return "Hello, world";
  }
}

function truncating(schema: GraphQLSchema): GraphQLSchema {
  return mapSchema(schema, {
    [MapperKind.OBJECT_FIELD]: (field) => {
      if (!field.astNode?.directives?.some(({ name }) => name.value === "truncate")) return field;
      const { resolve = defaultFieldResolver } = field;
      return {
        ...field,
        args: { ...field.args, length: { type: GraphQLInt, defaultValue: 80 } },
        resolve: async (root, args: { length: number }, context, info) =>
          ((await resolve(root, args, context, info)) as string).slice(0, args.length),
      };
    },
  });
}

export default buildSubgraph({
  name: "greetings",
  resolvers: [Greetings],
  transformSchema: truncating,
});
