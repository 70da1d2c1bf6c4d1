import { type DocumentNode, GraphQLError, type GraphQLSchema } from "graphql";
import { assertGraphqlVersion, warnOfVitestCopy } from "../../common/graphql-install";
import { withComposerVersion, withOneOfDefined } from "../../model/federation-link";
import { assumptionHints, withDoubt } from "./assumptions";
import { withoutConnectorDefinitions } from "./connector-definitions";
import { explain, toProblem } from "./explain";
import { isExtracted } from "./extract-subgraphs";
import { guardHints } from "./guards/hints";
import { readSubgraphs } from "./guards/read-subgraphs";
import { withExplicitLists } from "./list-arguments";
import { restoreOneOf } from "./one-of";
import { CompositionError, type CompositionHint } from "./problems";
import { groupSharingErrors } from "./sharing";
import { assertSources, type SubgraphSource } from "./sources";
import { SubgraphText } from "./subgraph-text";

export interface Supergraph {
  /** What a gateway or router loads. The order of the subgraphs does not change it. */
  readonly sdl: string;
  /** The schema that clients see. It has no resolvers. */
  readonly apiSchema: GraphQLSchema;
  readonly hints: readonly CompositionHint[];
}

/** Composes subgraphs with Apollo's composer, offline. It rejects with a `CompositionError`. */
export async function composeSupergraph(subgraphs: readonly SubgraphSource[]): Promise<Supergraph> {
  assertGraphqlVersion();
  warnOfVitestCopy();
  assertSources(subgraphs);
  const texts = subgraphs.map((subgraph) => new SubgraphText(subgraph));
  const unparsed = texts.map(({ parsed }) => parsed).filter((p) => p instanceof GraphQLError);
  if (unparsed.length > 0) throw toCompositionError(unparsed, texts);

  const { compose } = await import("@apollo/composition");
  const apollo = await import("@apollo/federation-internals");
  const services = texts.map(({ input: { name, url }, parsed }) => ({
    name,
    url,
    typeDefs: [
      withComposerVersion,
      withExplicitLists,
      withOneOfDefined,
      withoutConnectorDefinitions,
    ].reduce((document, adapt) => adapt(document), parsed as DocumentNode),
  }));
  const validated = runComposer(() => apollo.subgraphsFromServiceList(services), texts);
  if (Array.isArray(validated)) throw toCompositionError(validated, texts);
  const result = runComposer(() => compose(validated), texts);
  if (result.errors) throw toCompositionError(result.errors, texts);
  const oneOfErrors = restoreOneOf(result.schema, validated);
  if (oneOfErrors?.length) throw toCompositionError(oneOfErrors, texts);
  const order = apollo.shallowOrderPrintedDefinitions(apollo.defaultPrintOptions);
  const apiSchema = runComposer(() => result.schema.toAPISchema().toGraphQLJSSchema(), texts);
  const hints = result.hints.map((hint) => ({
    level: hint.definition.level.name.toLowerCase() as CompositionHint["level"],
    ...explain(hint.definition.code, hint, texts),
  }));
  const isListed = (name: string): boolean =>
    texts.some((text) => text.name === name && !isExtracted(text.input));
  return {
    sdl: oneOfErrors ? apollo.printSchema(result.schema, order) : result.supergraphSdl,
    apiSchema,
    hints: [
      ...guardHints(readSubgraphs(validated, texts, apiSchema)),
      ...assumptionHints(validated, texts),
      // Nobody here can act on a hint about the other teams' subgraphs alone.
      ...hints.filter(({ subgraphs }) => subgraphs.length === 0 || subgraphs.some(isListed)),
    ].map((hint) => withDoubt(hint, texts)),
  };
}

/** The composer returns the errors that it knows, and throws on some subgraphs that it does not expect. */
function runComposer<Result>(step: () => Result, texts: readonly SubgraphText[]): Result {
  try {
    return step();
  } catch (error) {
    const cycle =
      "Look for a key field that has @requires, or for fields that require each other. ";
    const problem = toProblem({
      code: "COMPOSER_FAILED",
      message: `Apollo's composer failed on these subgraphs with ${String(error)}`,
      subgraphs: texts.map(({ name }) => name),
      places: [],
      remedy: `${String(error).includes("call stack") ? cycle : ""}To find the cause, compose fewer subgraphs, or undo the latest change.`,
    });
    throw Object.assign(new CompositionError([problem]), { cause: error });
  }
}

function toCompositionError(
  errors: readonly GraphQLError[],
  texts: readonly SubgraphText[],
): CompositionError {
  return new CompositionError(
    groupSharingErrors(errors, texts).map((error) =>
      withDoubt(explain(String(error.extensions?.code ?? "INVALID_GRAPHQL"), error, texts), texts),
    ),
  );
}
