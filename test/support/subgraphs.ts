import { graphql, type GraphQLSchema } from "graphql";
import { buildSubgraph, SubgraphBuildError, type BuildSubgraphOptions } from "subgraft";

type Options = Omit<BuildSubgraphOptions<never>, "name">;
type Built = { schema: GraphQLSchema };

export const build = (options: Options) => buildSubgraph({ name: "test", ...options });

/** Runs an operation, and gives the result as a client would see it. */
export async function run({ schema }: Built, source: string, context = {}, variables = {}) {
  const result = await graphql({
    schema,
    source,
    contextValue: context,
    variableValues: variables,
  });
  return JSON.parse(JSON.stringify(result));
}

export const entitiesQuery = (selection: string) =>
  `query ($all: [_Any!]!) { _entities(representations: $all) { ${selection} } }`;

export async function entities(subgraph: Built, all: unknown[], selection: string, context = {}) {
  const { data, errors = [] } = await run(subgraph, entitiesQuery(selection), context, { all });
  return { rows: data?._entities, errors };
}

/** The problems of a build that has to fail. */
export async function problemsOf(options: Options) {
  const outcome = await build(options).catch((error: unknown) => error);
  if (outcome instanceof SubgraphBuildError) return outcome.problems;
  throw outcome instanceof Error ? outcome : new Error("The build succeeded.");
}

export const codesOf = async (options: Options) =>
  (await problemsOf(options)).map(({ code }) => code);
