import { createHash } from "node:crypto";
import { once } from "node:events";
import { createClient } from "graphql-ws";
import { serveSubgraph } from "subgraft/server";
import WebSocket from "ws";
import { cleanUpAll } from "../cli/clean-up";

const cleanUps = [];
afterEach(() => cleanUpAll(cleanUps));

export function afterTest(cleanUp) {
  cleanUps.push(cleanUp);
}

/** Serves on a free port until the test ends. */
export async function serve(subgraph, options = {}) {
  const server = await serveSubgraph(subgraph, { port: 0, ...options });
  afterTest(server.stop);
  return server;
}

export async function listenOn(server, path = "") {
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterTest(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}${path}`;
}

export function setEnv(values) {
  const before = { ...process.env };
  Object.assign(process.env, values);
  afterTest(() => {
    for (const name of Object.keys(values)) delete process.env[name];
    Object.assign(process.env, before);
  });
}

export const fakeLogger = () => ({
  debug: jest.fn(),
  info: jest.fn(),
  warn: jest.fn(),
  error: jest.fn(),
});

async function read(response) {
  const text = await response.text();
  const isJson = response.headers.get("content-type")?.includes("json");
  const { status, headers } = response;
  return { status, headers, text, body: isJson ? JSON.parse(text) : undefined };
}

export const request = async (url, init = {}) => read(await fetch(url, init));

export function post(url, body, headers = {}, init = {}) {
  return request(url, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify(typeof body === "string" ? { query: body } : body),
    ...init,
  });
}

export const persisted = (query) => ({
  persistedQuery: { version: 1, sha256Hash: createHash("sha256").update(query).digest("hex") },
});

export function connect(url, { headers = {}, ...options } = {}) {
  const client = createClient({
    url: url.replace("http", "ws"),
    retryAttempts: 0,
    webSocketImpl: class extends WebSocket {
      constructor(address, protocol) {
        super(address, protocol, { headers });
      }
    },
    ...options,
  });
  afterTest(() => Promise.resolve(client.dispose()).catch(() => {}));
  return client;
}

/** Every result of an operation. Errors that end it come last, in the shape of a result. */
export function collect(client, payload) {
  const results = [];
  return new Promise((resolve, reject) => {
    client.subscribe(typeof payload === "string" ? { query: payload } : payload, {
      next: (result) => results.push(result),
      error: (errors) =>
        Array.isArray(errors) ? resolve([...results, { errors }]) : reject(errors),
      complete: () => resolve(results),
    });
  });
}

/** Each way by which an operation reaches a subgraph, as `(url, payload, headers) => result`. */
export const routes = {
  direct: async (url, payload, headers = {}) => (await post(url, payload, headers)).body,
  traced: async (url, payload, headers = {}) => {
    const trace = { "apollo-federation-include-trace": "ftv1" };
    const { extensions, ...result } = (await post(url, payload, { ...headers, ...trace })).body;
    return result;
  },
  persisted: async (url, payload, headers = {}) =>
    (await post(url, { ...payload, extensions: persisted(payload.query) }, headers)).body,
  websocket: async (url, payload, headers = {}) =>
    (await collect(connect(url, { headers }), payload))[0],
};

export function deferred() {
  let resolve;
  const promise = new Promise((settle) => (resolve = settle));
  return { promise, resolve };
}
