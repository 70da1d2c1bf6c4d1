import type { GraphiQLProps } from "graphiql";
import {
  buildClientSchema,
  getIntrospectionQuery,
  getOperationAST,
  type GraphQLSchema,
  type IntrospectionQuery,
  parse,
} from "graphql";
import { createClient, type ExecutionResult, type SubscribePayload } from "graphql-ws";
import { planPath, type PlanReply } from "../../protocol";

type Fetcher = GraphiQLProps["fetcher"];
type TypedHeaders = Record<string, string> | undefined;

interface Observer {
  next(result: ExecutionResult): void;
  error(error: unknown): void;
  complete(): void;
}

const endpoint = `${location.origin}/graphql`;

/** Posts queries and mutations, and opens a WebSocket for each subscription. */
export const sendOperation: Fetcher = (payload, { headers } = {}) => {
  const send = isSubscription(payload) ? subscribe : post;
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
    const payload = {
      query,
      operationName,
      variables: JSON.parse(variables.trim() || "{}") as SubscribePayload["variables"],
    };
    failure = "The gateway gave no plan";
    return (await post(payload, undefined, planPath)) as PlanReply;
  } catch (error) {
    return { errors: [{ message: `${failure}: ${(error as Error).message}` }] };
  }
}

/** Parses the text again, because the AST that GraphiQL passes may be stale. */
function isSubscription({ query, operationName }: SubscribePayload): boolean {
  try {
    return getOperationAST(parse(query), operationName)?.operation === "subscription";
  } catch {
    // The gateway reports the syntax error.
    return false;
  }
}

async function post(
  payload: SubscribePayload,
  typed?: TypedHeaders,
  url = endpoint,
): Promise<unknown> {
  const headers = new Headers(typed);
  headers.set("content-type", "application/json");
  const response = await fetch(url, {
    method: "POST",
    headers,
    body: JSON.stringify(payload),
  });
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
    subscribe: (observer: Observer) => ({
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
