import type { ApolloServerPlugin, HTTPGraphQLRequest } from "@apollo/server";
import { type DocumentNode, type GraphQLError, parse } from "graphql";
import { findOperation } from "../documents";
import { checkVariables } from "../limits/variables";
import type { Recording } from "../operation-record";
import type { Runtime } from "../runtime";

/** The recordings of the requests whose result is still to come. */
export type Recordings = WeakMap<HTTPGraphQLRequest, Recording>;

const harmless = parse("{ __typename }");

/**
 * Brings the limits, the document cache and the operation record into Apollo's pipeline. It waits
 * for `didResolveSource`, because a persisted query has no text before that.
 */
export function createBridgePlugin(
  { documents, limits }: Runtime,
  recordings: Recordings,
): ApolloServerPlugin<object> {
  return {
    async requestDidStart({ request, contextValue }) {
      const recording = request.http && recordings.get(request.http);
      if (recording) recording.context = contextValue;
      let excess: GraphQLError | undefined;
      return {
        async didResolveSource(requestContext) {
          // Apollo parses and validates unless it finds a document here. It is left to do so for a
          // new or invalid text, so that plugins see those steps.
          const slot = requestContext as { document?: DocumentNode };
          const known = documents.has(requestContext.source);
          const checked = documents.check(requestContext.source);
          if (checked.errors) {
            excess = checked.errors.find(({ extensions }) => extensions.code === "LIMIT_EXCEEDED");
            // A throw from this hook would become a bare 500, so the refusal waits for the next.
            if (excess) slot.document = harmless;
            return;
          }
          if (known) slot.document = checked.document;
          const operation = findOperation(checked, request.operationName);
          if (recording) recording.operation = operation?.node;
          excess = operation && checkVariables(operation, request.variables, limits);
        },
        async didResolveOperation() {
          if (excess) throw excess;
        },
        async willSendResponse({ response: { body } }) {
          if (!recording || body.kind !== "single") return;
          recording.add(body.singleResult);
          recordings.delete(request.http!);
        },
      };
    },
  };
}

export const noStorePlugin: ApolloServerPlugin<object> = {
  async requestDidStart() {
    return {
      async willSendResponse({ response: { http } }) {
        if (!http.headers.has("cache-control")) http.headers.set("cache-control", "no-store");
      },
    };
  },
};
