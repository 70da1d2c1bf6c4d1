import type { ApolloServerPlugin } from "@apollo/server";
import { type DocumentNode, type GraphQLError, parse, type ValidationRule } from "graphql";
import { restoreLocations } from "../../execution";
import type { GraphQLRequest } from "../documents";
import type { ServerState } from "../server-state";
import { relayFor } from "../subscriptions/callback-relay";
import { stateOf } from "./apollo-request";

const placeholderDocument = parse("{ __typename }");
const validated = new WeakMap<DocumentNode, readonly GraphQLError[]>();

/** Reports what the lifecycle's check found. Removing the document keeps Apollo's rules from running. */
export const replayValidation: ValidationRule = (context) => ({
  Document(document) {
    for (const error of validated.get(document)!) context.reportError(error);
    return null;
  },
});

/** Calls the lifecycle's check from Apollo's pipeline, once that knows the text of a persisted query. */
export function createBridgePlugin(state: ServerState): ApolloServerPlugin<object> {
  return {
    async requestDidStart(started) {
      const { request, contextValue } = started;
      const requestState = stateOf(started);
      const { operation } = requestState;
      requestState.cachePolicy = started.overallCachePolicy;
      // Apollo has copied the context.
      operation.useContext(contextValue);
      const params = operation.http.params as GraphQLRequest;
      let errors: readonly GraphQLError[] = [];
      return {
        async didResolveSource(requestContext) {
          const { source: query } = requestContext;
          const { operationName, variables } = request;
          const known = state.documents.get(query);
          // A plugin may have replaced any of these.
          Object.assign(params, { query, operationName, variables });
          errors = operation.check(params) ?? [];
          // Apollo parses and validates unless it finds a document here. It is left to do so for a
          // new or invalid text, so that plugins see those steps. A throw from this hook would
          // become a bare 500, so a refusal waits for `didResolveOperation`.
          const slot = requestContext as { document?: DocumentNode };
          slot.document = errors.some(isRefusal) ? placeholderDocument : (known ?? slot.document);
        },
        async validationDidStart({ document }) {
          validated.set(document, errors.filter(isValidationError));
        },
        async didResolveOperation() {
          if (errors.some(isRefusal)) throw errors[0];
        },
        async didEncounterErrors(requestContext) {
          requestContext.errors.forEach(restoreLocations);
        },
        async willSendResponse(requestContext) {
          if (request.extensions?.subscription && !requestState.result)
            Object.assign(requestContext, relayFor(state, params, operation));
        },
      };
    },
  };
}

function isValidationError({ extensions }: GraphQLError): boolean {
  return extensions.code === "GRAPHQL_VALIDATION_FAILED";
}

/** Whether Apollo must not get the text: it is over a limit, or has a type, which it would report again. */
function isRefusal({ extensions: { code }, message }: GraphQLError): boolean {
  const isOverLimit = code === "LIMIT_EXCEEDED" || code === "SERVICE_UNAVAILABLE";
  return isOverLimit || message.endsWith("not executable.");
}
