// A client for each transport of subscriptions. Each is `(url, payload, headers) => subscription`.
import { EventEmitter, on } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { ApolloClient, ApolloLink, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { PROTOCOL_ERRORS_SYMBOL } from "@apollo/client/errors";
import { createClient } from "graphql-sse";
import { afterTest, connect, listenOn, post } from "./clients";

/** `results` ends with `{ refused }` if the transport itself failed, with a status or close code. */
function subscription(start) {
  const emitter = new EventEmitter();
  const steps = on(emitter, "result", { close: ["end"] });
  const results = [];
  const next = (result) => (results.push(result), emitter.emit("result", result));
  const ended = new Promise((resolve) => emitter.once("end", () => resolve(results)));
  const complete = () => emitter.emit("end");
  const leave = start({ next, complete, fail: (last) => (next(last), complete()) });
  afterTest(leave);
  return { results: ended, leave, next: async () => (await steps.next()).value?.[0] };
}

const websocket = (url, payload, headers = {}) =>
  subscription(({ next, complete, fail }) =>
    connect(url, { headers }).subscribe(payload, {
      next,
      complete,
      error: (error) =>
        fail(
          Array.isArray(error)
            ? { errors: error }
            : { refused: error.code ?? Number(/\d+/.exec(error.message)) },
        ),
    }),
  );

const sseWith =
  (fetchFn) =>
  (url, payload, headers = {}) =>
    subscription(({ next, complete, fail }) =>
      createClient({ url, headers, fetchFn, retryAttempts: 0 }).subscribe(payload, {
        next,
        complete,
        error: (error) => fail({ refused: error.response?.status ?? "cut off" }),
      }),
    );

/** graphql-sse's client only posts, so its request is rewritten. */
function fetchByGet(url, { body, headers: { "content-type": _, ...headers }, signal }) {
  const { variables = {}, ...texts } = JSON.parse(body);
  const search = new URLSearchParams({ ...texts, variables: JSON.stringify(variables) });
  return fetch(`${url}?${search}`, { headers, signal });
}

const multipart = (uri, { query, variables }, headers = {}) =>
  subscription(({ next, complete, fail }) => {
    const link = new HttpLink({ uri, headers });
    const client = new ApolloClient({ link, cache: new InMemoryCache() });
    const running = ApolloLink.execute(
      link,
      { query: gql(query), variables },
      { client },
    ).subscribe({
      next({ extensions, ...result }) {
        const fatal = extensions?.[PROTOCOL_ERRORS_SYMBOL];
        next(fatal ? { errors: fatal.errors } : result);
      },
      complete,
      error: ({ statusCode, bodyText }) =>
        fail(statusCode === 400 ? JSON.parse(bodyText) : { refused: statusCode ?? "cut off" }),
    });
    return () => running.unsubscribe();
  });

/** Plays a router's side of the callback protocol. A handler gives the status, by default 204. */
export async function startRouter() {
  const handlers = new Map();
  const origin = await listenOn(
    createServer(async (req, res) => {
      const message = await json(req);
      const handler = handlers.get(req.url);
      res.statusCode = handler ? ((await handler(message, req, res)) ?? 204) : 404;
      res.end();
    }),
  );
  let count = 0;
  function expectCallbacks(handler, more = {}) {
    const id = String(++count);
    handlers.set(`/${id}`, handler);
    const subscription = { callbackUrl: `${origin}/${id}`, subscriptionId: id, verifier: `v${id}` };
    return {
      extensions: { subscription: { ...subscription, heartbeatIntervalMs: 100, ...more } },
      forget: () => void handlers.delete(`/${id}`),
    };
  }
  const subscribe = (url, payload, headers = {}) =>
    subscription(({ next, complete, fail }) => {
      const { extensions, forget } = expectCallbacks(({ action, payload: result, errors }) => {
        if (action === "next") next(result);
        else if (errors) fail({ errors });
        else if (action === "complete") complete();
      });
      const accept = "application/json;callbackSpec=1.0";
      void post(url, { ...payload, extensions }, { accept, ...headers }).then(
        ({ status, body }) => {
          // Hive Router takes any 2xx as subscribed, and does not read its body.
          if (status >= 300) fail(status > 400 ? { refused: status } : body);
        },
      );
      return forget;
    });
  return { subscribe, expectCallbacks, options: { subscriptionCallback: { origins: [origin] } } };
}

const plain = (subscribe) => async () => ({ subscribe, options: {} });

/** Each gives a client, and the options that a server needs for it. */
export const transports = {
  websocket: plain(websocket),
  "SSE by POST": plain(sseWith(fetch)),
  "SSE by GET": plain(sseWith(fetchByGet)),
  multipart: plain(multipart),
  callback: startRouter,
};
