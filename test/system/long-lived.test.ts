// What a subscription or a socket keeps alive, on a 256 MB heap with the default limits.
import { once } from "node:events";
import { get } from "node:http";
import WebSocket from "ws";
import { afterTest, post } from "../server/clients";
import { aliases, expectAlive, range, stall, startProcess, until } from "./straining";

async function start() {
  const server = await startProcess(["people"]);
  afterTest(server.kill);
  return server;
}

const hasEnded = ({ child }) => child.exitCode !== null || child.signalCode !== null;
const emptyObjects = (count) => `[${Array(count).fill("{}").join()}]`;

async function openSocket({ url }) {
  const socket = new WebSocket(url.replace("http", "ws"), "graphql-transport-ws");
  afterTest(() => socket.terminate());
  const errors = [];
  const pages = [];
  socket.on("error", () => {});
  socket.on("message", (text) => {
    const message = JSON.parse(text);
    if (message.type === "error") errors.push(message.payload[0].extensions.code);
    if (message.type === "next") pages.push(message.payload.data?.page.length);
  });
  const closed = new Promise((resolve) => socket.on("close", resolve));
  const send = (message) => {
    const text = typeof message === "string" ? message : JSON.stringify(message);
    return Promise.race([closed, new Promise((resolve) => socket.send(text, resolve))]);
  };
  await Promise.race([closed, new Promise((resolve) => socket.on("open", resolve))]);
  await send({ type: "connection_init" });
  await Promise.race([closed, new Promise((resolve) => socket.once("message", resolve))]);
  let id = 0;
  const subscribe = (query, operationName = undefined) =>
    send({ type: "subscribe", id: `${id++}`, payload: { query, operationName } });
  return { socket, errors, pages, send, subscribe };
}

async function listening(server) {
  if (hasEnded(server)) await expectAlive(server);
  const reply = await post(server.url, "mutation { publish(count: 0) }").catch(() => undefined);
  return reply?.body.data?.publish;
}

test("subscriptions on a WebSocket are shed before they fill the heap", async () => {
  const server = await start();
  const { subscribe, errors } = await openSocket(server);
  for (let n = 0; n < 9000; n++) await subscribe("subscription { news }");
  await until(async () => (await listening(server)) + errors.length === 9000);
  expect(new Set(errors)).toEqual(new Set(["SERVICE_UNAVAILABLE"]));
  expect(await listening(server)).toBeGreaterThan(2000);
});

test("a subscription counts its document, though another request brought that", async () => {
  const server = await start();
  const { subscribe, errors } = await openSocket(server);
  for (const n of range(120)) {
    const filler = `query F { echo(text: "${n}") ${aliases("users { id plain0 plain1 plain2 plain3 plain4 plain5 }", 990)} }`;
    const query = `subscription S { news } ${filler}`;
    await post(server.url, { query, operationName: "None" }).catch(() => expectAlive(server));
    await subscribe(query, "S");
    await until(async () => (await listening(server)) + errors.length === n + 1);
    if (errors.length > 0) break;
  }
  expect(errors).toEqual(["SERVICE_UNAVAILABLE"]);
});

test.each([
  ["variables in its URL", `&variables={"v":${emptyObjects(5000)}}`, {}],
  ["headers", "", Object.fromEntries(range(990).map((n) => [`X-Header-${n}`, "ab"]))],
])("a stream counts its %s", async (_, search, headers) => {
  const server = await start();
  const { hostname, port } = new URL(server.url);
  const open = async () => {
    const path = `/graphql?query=subscription{news}${search}`;
    const request = get({
      ...{ hostname, port, path, agent: false },
      headers: { accept: "text/event-stream", ...headers },
    });
    afterTest(() => request.destroy());
    const [response] = await once(
      request.on("error", () => {}),
      "response",
    );
    return response.on("error", () => {}).resume().statusCode;
  };
  const statuses = new Set();
  for (let count = 0; count < 4000 && !statuses.has(503); count += 50) {
    const opened = await Promise.all(range(50).map(open)).catch(() => expectAlive(server));
    for (const status of opened) statuses.add(status);
  }
  expect(statuses).toEqual(new Set([200, 503]));
  await expectAlive(server);
});

test.each([
  ["text", JSON.stringify("x".repeat(4_000_000)), 14],
  ["tiny values", emptyObjects(700_000), 6],
])("sockets that ping with %s, and read no pong, do not fill the heap", async (_, json, count) => {
  const server = await start();
  for (let opened = 0; opened < 6; opened++) {
    const { socket, send } = await openSocket(server);
    socket.pause();
    for (let n = 0; n < count; n++) await send(`{"type":"ping","payload":{"v":${json}}}`);
  }
  await expectAlive(server);
});

test("an event for many subscribers reaches them all, a few at a time", async () => {
  const server = await start();
  const { socket, subscribe, errors, pages } = await openSocket(server);
  for (let n = 0; n < 3500; n++) await subscribe("subscription { page }");
  await until(async () => (await listening(server)) + errors.length === 3500);
  stall(socket);
  await post(server.url, "mutation { publish(count: 2) }").catch(() => undefined);
  await expectAlive(server);

  socket.resume();
  await until(() => pages.length === 2 * (3500 - errors.length));
  expect(new Set(pages)).toEqual(new Set([30_000]));
});
