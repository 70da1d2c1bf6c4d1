// Apollo Server for the peers that run on it, without the two plugins that wrap every field.
import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { startStandaloneServer } from "@apollo/server/standalone";
import { contextWithLoader } from "./loader.mjs";

export async function serveOnApollo(schema) {
  const plugins = [
    ApolloServerPluginCacheControlDisabled(),
    ApolloServerPluginInlineTraceDisabled(),
    ApolloServerPluginUsageReportingDisabled(),
  ];
  const { url } = await startStandaloneServer(new ApolloServer({ schema, plugins }), {
    listen: { host: "127.0.0.1", port: 0 },
    context: async ({ req }) => contextWithLoader(req.headers),
  });
  return url;
}
