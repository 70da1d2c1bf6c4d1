// Apollo Server for the peers that run on it, without the two plugins that wrap every field.
import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { startStandaloneServer } from "@apollo/server/standalone";

export async function serveOnApollo(options, contextOf = () => ({})) {
  const plugins = [
    ApolloServerPluginCacheControlDisabled(),
    ApolloServerPluginInlineTraceDisabled(),
    ApolloServerPluginUsageReportingDisabled(),
  ];
  const { url } = await startStandaloneServer(new ApolloServer({ ...options, plugins }), {
    listen: { host: "127.0.0.1", port: 0 },
    context: async ({ req }) => contextOf(req.headers),
  });
  return url;
}
