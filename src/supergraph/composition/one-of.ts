// `@oneOf` is part of GraphQL, but Apollo's composer drops it as a subgraph's own directive.
import type * as Apollo from "@apollo/federation-internals";
import { DirectiveLocation, GraphQLError } from "graphql";

/**
 * Marks each input that any subgraph marks: a value must suit them all. Returns the errors, or
 * `undefined` if there is no such input.
 */
export function restoreOneOf(
  supergraph: Apollo.Schema,
  subgraphs: Apollo.Subgraphs,
): GraphQLError[] | undefined {
  const uses = subgraphs.values().flatMap(({ name, schema }) =>
    schema
      .types()
      .filter((type) => type.kind === "InputObjectType" && type.hasAppliedDirective("oneOf"))
      .map((type) => ({ name, type: supergraph.type(type.name) as Apollo.InputObjectType })),
  );
  if (uses.length === 0) return undefined;
  const oneOf =
    supergraph.directive("oneOf") ??
    supergraph.addDirectiveDefinition("oneOf").addLocations(DirectiveLocation.INPUT_OBJECT);
  return uses.flatMap(({ name, type }) => {
    if (!type.hasAppliedDirective(oneOf)) type.applyDirective(oneOf);
    return type
      .fields()
      .filter((field) => field.type?.kind === "NonNullType" || field.defaultValue !== undefined)
      .map(
        ({ coordinate }) =>
          new GraphQLError(
            `"${coordinate}" must be nullable and have no default in every subgraph, since subgraph "${name}" marks its type @oneOf.`,
            { extensions: { code: "ONE_OF_INVALID" } },
          ),
      );
  });
}
