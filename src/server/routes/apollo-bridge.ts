import type { ApolloServerPlugin } from "@apollo/server";
import { type DocumentNode, type GraphQLError, parse } from "graphql";
import { findOperation } from "../documents";
import { isLongQuery } from "../errors/locations";
import { checkVariables } from "../limits/variables";
import type { ServerState } from "../server-state";
import { relayFor } from "../subscriptions/callback-relay";
import { attachRequestState, requestStateOf } from "./apollo-request";

const placeholderDocument = parse("{ __typename }");

/**
 * Brings the limits, the document cache and the operation record into Apollo's pipeline. It waits
 * for `didResolveSource`, because a persisted query has no text before that.
 */
export function createBridgePlugin(state: ServerState): ApolloServerPlugin<object> {
  const { documents, limits } = state;
  return {
    async requestDidStart(started) {
      const { request, contextValue } = started;
      attachRequestState(started, request.http!);
      const requestState = requestStateOf(started);
      const { recording, reservation } = requestState;
      if (recording) recording.context = contextValue;
      let refused: GraphQLError | undefined;
      return {
        async didResolveSource(requestContext) {
          // Apollo parses and validates unless it finds a document here. It is left to do so for a
          // new or invalid text, so that plugins see those steps, unless the text is so long that
          // each of its errors would be costly.
          const slot = requestContext as { document?: DocumentNode };
          const { source } = requestContext;
          const skipsSteps = documents.has(source) || isLongQuery(source);
          const checked = documents.check(source, reservation);
          if (checked.errors) {
            const [first] = checked.errors;
            if (skipsSteps || !String(first!.extensions.code).startsWith("GRAPHQL_"))
              refused = first;
            // A throw from this hook would become a bare 500, so the refusal waits for the next.
            if (refused) slot.document = placeholderDocument;
            return;
          }
          if (skipsSteps) slot.document = checked.document;
          const operation = findOperation(checked, request.operationName);
          if (recording) recording.operation = operation?.node;
          refused = operation && checkVariables(operation, request.variables, limits);
        },
        async didResolveOperation() {
          if (refused) throw refused;
        },
        async willSendResponse(requestContext) {
          if (request.extensions?.subscription && !requestState.result) {
            const { operationName, variables } = request;
            const query = requestContext.source ?? "";
            Object.assign(
              requestContext,
              relayFor(state, { query, operationName, variables }, contextValue),
            );
          }
          const { body } = requestContext.response;
          if (body.kind !== "single") return;
          recording?.add(body.singleResult);
          requestState.recorded = true;
        },
      };
    },
  };
}
