import {
  buildClientSchema,
  getIntrospectionQuery,
  GraphQLSchema,
  type IntrospectionQuery,
} from "graphql";
import { SchemaError } from "../common/command-errors";
import { displayUrl, queryServer, type QueryServerOptions } from "./query-server";

/** Asks a running subgraph for its `_service.sdl`. */
export async function fetchSubgraphSdl(url: string, options: QueryServerOptions): Promise<string> {
  const query = "query SubgraphSdl { _service { sdl } }";
  const { data, reason } = await queryServer(url, query, options);
  const sdl = (data as { _service?: { sdl?: unknown } } | undefined)?._service?.sdl;
  if (typeof sdl === "string") return sdl;
  throw new SchemaError(
    `${displayUrl(url)} does not answer { _service { sdl } }, as a federation subgraph does: ${reason || "no sdl."}`,
  );
}

/** Asks a running gateway, or any GraphQL server, for the schema that its clients see. */
export async function fetchApiSchema(
  url: string,
  options: QueryServerOptions,
): Promise<GraphQLSchema> {
  let failure = "";
  // An older server refuses a query for what it does not know.
  for (const [oneOf, inputValueDeprecation] of [
    [true, true],
    [false, true],
    [false, false],
  ]) {
    const query = getIntrospectionQuery({ oneOf, inputValueDeprecation });
    const { data, reason } = await queryServer(url, query, options);
    failure = reason;
    if (!(data as IntrospectionQuery | undefined)?.__schema) continue;
    const config = buildClientSchema(data as IntrospectionQuery).toConfig();
    // The client reads no incremental results.
    const directives = config.directives.filter(({ name }) => !/^(defer|stream)$/.test(name));
    return new GraphQLSchema({ ...config, directives });
  }
  throw new SchemaError(
    `${displayUrl(url)} does not answer introspection. Turn that on, or name a file of its schema. ${failure}`,
  );
}
