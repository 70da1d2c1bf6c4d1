// Apollo Router, Hive Router and Cosmo cannot be installed from npm. These are the requests that
// their documentation and source describe, sent by a mock.
import { createHash } from "node:crypto";
import { on, once } from "node:events";
import WebSocket from "ws";
import { afterTest, fakeLogger, post } from "../server/clients";
import { startRouter, transports } from "../server/subscribers";
import { secret, serveAlerts, signedInAs } from "./alerts";

const subscription = {
  query: "subscription Alerts__alerts__0{alertRaised{to product{__typename id}}}",
  operationName: "Alerts__alerts__0",
};
const alerts = ["1", "2"].map((id) => ({
  data: { alertRaised: { to: "ada", product: { __typename: "Product", id } } },
}));
const refusal = { errors: [{ extensions: { code: "UNAUTHENTICATED" } }] };
const ada = { ...secret, ...signedInAs("ada") };

let url, callbacks;
beforeEach(async () => {
  callbacks = await startRouter();
  const server = await serveAlerts({ ...callbacks.options, logger: fakeLogger() });
  afterTest(server.stop);
  url = server.url;
});

async function overSocket({ protocols = ["graphql-transport-ws"], headers = {}, payload }) {
  const socket = new WebSocket(url.replace("http", "ws"), protocols, { headers });
  afterTest(() => socket.terminate());
  const send = (message) => socket.send(JSON.stringify(message));
  const closed = once(socket, "close");
  await once(socket, "open");
  send({ type: "connection_init", payload });
  const results = [];
  for await (const [text] of on(socket, "message", { close: ["close"] })) {
    const message = JSON.parse(text);
    if (message.type === "connection_ack")
      send({ type: "subscribe", id: "1", payload: subscription });
    if (message.type === "next") results.push(message.payload);
    if (message.type === "error") return [...results, { errors: message.payload }];
    if (message.type === "complete") return results;
  }
  return [...results, { refused: (await closed)[0] }];
}

async function overMultipart(headers) {
  const accept = 'multipart/mixed;subscriptionSpec="1.0", text/event-stream';
  const reply = await post(url, subscription, { accept, ...headers });
  if (reply.status !== 200) return [{ refused: reply.status }];
  const [, boundary] = /^multipart\/mixed;.*boundary="?([^";]+)/.exec(
    reply.headers.get("content-type"),
  );
  const parts = reply.text.split(`--${boundary}`).slice(1, -1);
  // A part without a payload is a heartbeat.
  return parts.flatMap((part) => JSON.parse(part.split("\r\n\r\n")[1]).payload ?? []);
}

const overCallbacks = (headers) => callbacks.subscribe(url, subscription, headers).results;
const overSse = (method) => async (headers) =>
  (await transports[`SSE by ${method}`]()).subscribe(url, subscription, headers).results;

describe.each([
  [
    "Apollo Router's WebSocket, which repeats the token in connection_init",
    (headers) => overSocket({ headers, payload: { token: headers.authorization } }),
    4403,
  ],
  ["Apollo Router's and Hive Router's callbacks", overCallbacks, 401],
  ["Hive Router's default, multipart or SSE", overMultipart, 401],
  [
    "Hive Router's WebSocket, with every header in connection_init",
    (payload) => overSocket({ payload }),
    4403,
  ],
  [
    "Cosmo's default, a WebSocket that offers both protocols",
    (headers) => overSocket({ headers, protocols: ["graphql-transport-ws", "graphql-ws"] }),
    4403,
  ],
  ["Cosmo's sse", overSse("GET"), 401],
  ["Cosmo's sse_post", overSse("POST"), 401],
])("%s", (_, subscribe, refused) => {
  test("gives a signed-in user the events", async () => {
    expect(await subscribe(ada)).toEqual(alerts);
  });

  test("gives an anonymous caller an error", async () => {
    expect(await subscribe(secret)).toMatchObject([refusal]);
  });

  test("is refused without the secret", async () => {
    expect(await subscribe(signedInAs("ada"))).toEqual([{ refused }]);
  });
});

describe("Apollo Router's fetch of entities", () => {
  const query =
    "query Q__alerts__1($representations:[_Any!]!){_entities(representations:$representations){...on Product{greeting}}}";
  const request = {
    operationName: "Q__alerts__1",
    variables: { representations: [{ __typename: "Product", id: "1" }] },
  };
  const headers = { ...ada, accept: "application/json, application/graphql-response+json" };
  const data = { _entities: [{ greeting: "Hi, ada" }] };

  test("sends the hash first, and the text when asked for it", async () => {
    const sha256Hash = createHash("sha256").update(query).digest("hex");
    const hashed = { ...request, extensions: { persistedQuery: { version: 1, sha256Hash } } };
    expect((await post(url, hashed, headers)).body.errors).toMatchObject([
      { message: "PersistedQueryNotFound", extensions: { code: "PERSISTED_QUERY_NOT_FOUND" } },
    ]);
    expect((await post(url, { ...hashed, query }, headers)).body).toEqual({ data });
    expect((await post(url, hashed, headers)).body).toEqual({ data });
  });

  test("asks for a trace", async () => {
    const tracing = { ...headers, "apollo-federation-include-trace": "ftv1" };
    const { body } = await post(url, { ...request, query }, tracing);
    expect(body.data).toEqual(data);
    expect(Buffer.from(body.extensions.ftv1, "base64").toString()).toContain("greeting");
  });
});
