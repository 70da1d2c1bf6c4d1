// @apollo/gateway, with Hive's HTTP client, which costs less than its default one.
import { ApolloGateway, RemoteGraphQLDataSource } from "@apollo/gateway";
import { fetch } from "@whatwg-node/fetch";
import { serveOnApollo } from "./apollo-server.mjs";

export function start({ supergraph }) {
  if (process.env.APOLLO_TELEMETRY_DISABLED !== "true") {
    throw new Error("@apollo/gateway would report to Apollo. Set APOLLO_TELEMETRY_DISABLED=true.");
  }
  const gateway = new ApolloGateway({
    supergraphSdl: supergraph,
    buildService: ({ url }) => new RemoteGraphQLDataSource({ url, fetcher: fetch }),
  });
  return serveOnApollo({ gateway });
}
