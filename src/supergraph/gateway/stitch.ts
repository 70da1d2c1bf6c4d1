import type { Agent } from "node:http";
import { getStitchedSchemaFromSupergraphSdl } from "@graphql-tools/federation";
import type { GraphQLSchema } from "graphql";
import type { GatewayConfig } from "./config";
import { createSubgraphExecutor } from "./executor";
import type { SupergraphDocument } from "./supergraph-document";

/** The client-facing schema, with resolvers that fetch from the subgraphs. */
export function stitch(
  { document, subgraphs }: SupergraphDocument,
  config: GatewayConfig,
  agentFor: (url: URL) => Agent,
): GraphQLSchema {
  const executors = new Map(
    subgraphs.map(({ id, name, url: text }) => {
      if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) {
        throw new TypeError(
          `The subgraph "${name}" has the URL "${text}", which the gateway cannot call. ` +
            "Compose it with one that starts with http:// or https://.",
        );
      }
      const url = new URL(text);
      return [id, createSubgraphExecutor({ subgraph: name, url, agent: agentFor(url) }, config)];
    }),
  );
  return getStitchedSchemaFromSupergraphSdl({
    supergraphSdl: document,
    // What one step needs from one subgraph goes in one request.
    batch: true,
    onSubschemaConfig(subschema) {
      subschema.executor = executors.get(subschema.name)!;
    },
  });
}
