import type { ApolloServerPlugin } from "@apollo/server";
import { ApolloServerPluginCacheControl } from "@apollo/server/plugin/cacheControl";
import { ApolloServerPluginCacheControlDisabled } from "@apollo/server/plugin/disabled";
import { cacheHeader, hasCacheHints } from "../caching/cache-header";
import { CacheObserver } from "../caching/cache-observer";
import { runsOnGraphqlJs, type ServerState } from "../server-state";
import { requestStateOf } from "./apollo-request";

/** Replaces Apollo's cache-control plugin, which wraps every field of every request. */
export function cacheControlPlugins(state: ServerState): ApolloServerPlugin<object>[] {
  const hasHints = hasCacheHints(state.subgraph.schema);
  if (hasHints && runsOnGraphqlJs(state)) return [ApolloServerPluginCacheControl()];
  return [ApolloServerPluginCacheControlDisabled(), hasHints ? hints : noStore];
}

const hints: ApolloServerPlugin<object> = {
  requestDidStart: async () => ({
    async executionDidStart(requestContext) {
      const requestState = requestStateOf(requestContext);
      const observer = (requestState.observer = new CacheObserver());
      const { maxAge, scope } = requestContext.overallCachePolicy;
      // As in Apollo Server, a policy that a plugin has set by now overrides every hint.
      if (maxAge === undefined && scope === undefined) requestState.hints = observer;
    },
    async willSendResponse({ response: { http, body }, overallCachePolicy }) {
      const hasErrors = body.kind !== "single" || !!body.singleResult.errors;
      const given = http.headers.get("cache-control");
      http.headers.set("cache-control", cacheHeader(overallCachePolicy, hasErrors, given));
    },
  }),
};

const noStore: ApolloServerPlugin<object> = {
  requestDidStart: async () => ({
    async willSendResponse({ response: { http } }) {
      if (!http.headers.has("cache-control")) http.headers.set("cache-control", "no-store");
    },
  }),
};

/** graphql-js takes no observer, so there the cache tags are gathered field by field. */
export const tagPlugin: ApolloServerPlugin<object> = {
  requestDidStart: async (requestContext) => ({
    executionDidStart: async () => ({
      willResolveField({ source, info }) {
        const { observer } = requestStateOf(requestContext);
        observer.enter(undefined, source, info.path.prev);
        observer.extend(info);
      },
    }),
  }),
};
