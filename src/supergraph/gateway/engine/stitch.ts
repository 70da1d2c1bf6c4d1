import type { Agent } from "node:http";
import { getStitchedSchemaFromSupergraphSdl } from "@graphql-tools/federation";
import type { GraphQLSchema } from "graphql";
import type { GatewayConfig } from "../config";
import { Aliases } from "./aliases";
import { batchWithoutCache } from "./entity-batches";
import { createSubgraphExecutor } from "./executor";
import { adjustJoinFields, isLabelOn } from "./join-fields";
import { keepLargeIntegers } from "./root-arguments";
import { wrapResolvers } from "./wrap-resolvers";
import { hasField, keepProvidedFields } from "./subschemas";
import type { SupergraphDocument } from "../supergraph-document";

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
  const parts: { subgraph: string; schema: GraphQLSchema }[] = [];
  const schema = getStitchedSchemaFromSupergraphSdl({
    supergraphSdl: adjustJoinFields(document),
    // What one step needs from one subgraph goes in one request.
    batch: true,
    handleProgressiveOverride: isLabelOn,
    onMergedTypeConfig: (_name, type) => batchWithoutCache(type),
    onSubschemaConfig(subschema) {
      subschema.executor = executors.get(subschema.name)!;
      const { name } = subgraphs.find(({ id }) => id === subschema.name)!;
      parts.push({ subgraph: name, schema: subschema.schema });
    },
  });
  keepLargeIntegers(schema);
  keepProvidedFields(schema);
  wrapResolvers(schema, new Aliases(document), (type, field) =>
    parts.filter((part) => hasField(part.schema, type, field)).map(({ subgraph }) => subgraph),
  );
  return schema;
}
