import type { GraphiQLProps } from "graphiql";
import {
  buildClientSchema,
  type DocumentNode,
  getIntrospectionQuery,
  getOperationAST,
  type GraphQLSchema,
  type IntrospectionQuery,
  Kind,
  parse,
} from "graphql";
import { createClient, type Sink, type SubscribePayload } from "graphql-ws";
import { planPath, type PlanReply } from "../../protocol";

type Fetcher = GraphiQLProps["fetcher"];
type TypedHeaders = Record<string, string> | undefined;

const endpoint = `${location.origin}/graphql`;

/** Posts queries and mutations, and opens a WebSocket for each subscription. */
export const sendOperation: Fetcher = (payload, { headers } = {}) => {
  // The text is parsed again, because the AST that GraphiQL passes may be stale.
  const operation = getOperationAST(parseLeniently(payload.query), payload.operationName);
  const send = operation?.operation === "subscription" ? subscribe : post;
  return send(payload, headers) as ReturnType<Fetcher>;
};

export async function introspect(): Promise<GraphQLSchema> {
  const query = getIntrospectionQuery({ inputValueDeprecation: true, schemaDescription: true });
  const { data } = (await post({ query })) as { data: IntrospectionQuery };
  return buildClientSchema(data);
}

/** `variables` is the text of their editor. It never rejects. */
export async function fetchPlan(
  query: string,
  operationName: string | undefined,
  variables: string,
): Promise<PlanReply> {
  let failure = "The variables are not valid JSON";
  try {
    const values = JSON.parse(variables.trim() || "{}") as SubscribePayload["variables"];
    failure = "The gateway gave no plan";
    return (await post({ query, operationName, variables: values }, {}, planPath)) as PlanReply;
  } catch (error) {
    return { errors: [{ message: `${failure}: ${(error as Error).message}` }] };
  }
}

/** An empty document for a syntax error, which the gateway reports. */
export function parseLeniently(query: string): DocumentNode {
  try {
    return parse(query);
  } catch {
    return { kind: Kind.DOCUMENT, definitions: [] };
  }
}

async function post(
  payload: SubscribePayload,
  typed?: TypedHeaders,
  url = endpoint,
): Promise<unknown> {
  const headers = new Headers(typed);
  headers.set("content-type", "application/json");
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(payload) });
  return response.json();
}

function subscribe(payload: SubscribePayload, headers: TypedHeaders): object {
  const client = createClient({
    url: endpoint.replace(/^http/, "ws"),
    // A browser cannot set a WebSocket's headers.
    connectionParams: headers,
    // The gateway closes its sockets at each new supergraph, and is back at once.
    retryWait: (retries) => new Promise((resolve) => setTimeout(resolve, 250 * 2 ** retries)),
  });
  return {
    subscribe: (observer: Sink) => ({
      unsubscribe: client.subscribe(payload, {
        ...observer,
        error: (error) => observer.error(explain(error)),
      }),
    }),
  };
}

/** GraphiQL prints an event as `{ "isTrusted": true }`. */
function explain(error: unknown): unknown {
  if (!(error instanceof Event)) return error;
  const reason = error instanceof CloseEvent ? ` (${error.code} ${error.reason})` : "";
  return [{ message: `The WebSocket to the gateway closed${reason}.` }];
}
