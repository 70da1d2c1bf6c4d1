import { once } from "node:events";
import { createClient, TransportError } from "subgraft/client";
import { WebSocketServer } from "ws";
import { eventually } from "../cli/eventually";
import { AddedDocument, LendDocument } from "./library/generated";
import { day, serveLibrary } from "./library/serve";
import { failureOf, mockServer } from "./mock-server";

const done = { done: true, value: undefined };
const titleOf = async (events) => (await events.next()).value.data.added.title;

let library, client;
beforeAll(async () => {
  library = await serveLibrary();
  client = createClient({ url: library.url, headers: { Authorization: "ann" } });
});
afterEach(() => library.untilListening(0));
afterAll(() => library.stop());

/** Speaks graphql-ws as far as the subscribe message, which the test answers. */
async function mockSockets(onSubscribe) {
  const { server, url } = await mockServer();
  const sockets = new WebSocketServer({ server });
  const connections = [];
  sockets.on("connection", (socket, { headers }) =>
    socket.on("message", (text) => {
      const { type, id, payload } = JSON.parse(text);
      const send = (message) => socket.send(JSON.stringify({ id, ...message }));
      if (type === "subscribe") onSubscribe?.({ socket, send });
      if (type !== "connection_init") return;
      connections.push({ headers, params: payload });
      send({ type: "connection_ack" });
    }),
  );
  return { server, url, connections, open: () => sockets.clients.size };
}

test("events arrive decoded through the gateway, and break ends the subscription", async () => {
  const events = client.subscribe(AddedDocument, { after: new Date(day(1)) });
  await library.untilListening(1);
  expect(library.subscribers.at(-1)).toEqual({ after: day(1), authorization: "ann" });
  for (const number of [2, 3, 4]) library.publish({ addedAt: day(number) });
  const seen = [];
  for await (const { data } of events) if (seen.push(data.added.addedAt) === 2) break;
  expect(seen).toEqual([new Date(day(2)), new Date(day(3))]);
  expect(await events.next()).toEqual(done);
});

test("an event with errors does not end the loop, but the source's end does", async () => {
  const events = client.subscribe(AddedDocument);
  await library.untilListening(1);
  library.publish({ title: null });
  library.publish({ title: "Emma" });
  library.end();
  const seen = [];
  for await (const result of events) seen.push(result);
  expect(seen).toMatchObject([
    { data: null, errors: [{ path: ["added", "title"] }] },
    { data: { added: { title: "Emma" } } },
  ]);
});

test("a refused subscription gives its errors as its one result", async () => {
  const events = client.subscribe("subscription { nope }");
  const { value } = await events.next();
  expect(value).toMatchObject({
    data: null,
    errors: [{ message: expect.stringContaining("nope") }],
  });
  expect(await events.next()).toEqual(done);
});

test("return() releases every next() that waits", async () => {
  const events = client.subscribe(AddedDocument);
  const waiting = [events.next(), events.next()];
  await library.untilListening(1);
  await events.return();
  expect(await Promise.all(waiting)).toEqual([done, done]);
});

test("a signal throws its reason, and leaves the other subscriptions running", async () => {
  const controller = new AbortController();
  const aborted = client.subscribe(AddedDocument, {}, { signal: controller.signal });
  const other = client.subscribe(AddedDocument);
  await library.untilListening(2);
  const failure = failureOf(aborted.next());
  controller.abort("enough");
  expect(await failure).toBe("enough");
  await library.untilListening(1);
  library.publish({ title: "Emma" });
  expect(await titleOf(other)).toBe("Emma");
  await other.return();
});

test("a signal drops the events that were not read yet", async () => {
  const controller = new AbortController();
  const events = client.subscribe(AddedDocument, {}, { signal: controller.signal });
  const witness = client.subscribe(AddedDocument);
  await library.untilListening(2);
  for (const title of ["Emma", "Ulysses"]) library.publish({ title });
  await Promise.all([events.next(), witness.next(), witness.next()]);
  controller.abort("enough");
  expect(await failureOf(events.next())).toBe("enough");
  await witness.return();
});

test("a signal that has aborted opens nothing", async () => {
  const { url, sockets } = await mockServer((_req, res) => res.end());
  const signal = AbortSignal.abort("late");
  const events = createClient({ url }).subscribe(AddedDocument, {}, { signal });
  expect(await failureOf(events.next())).toBe("late");
  await fetch(url);
  expect(sockets).toHaveLength(1);
});

test("an event that cannot be decoded ends its own subscription only", async () => {
  const decoding = client.subscribe(AddedDocument);
  const other = client.subscribe("subscription { added { title } }");
  await library.untilListening(2);
  library.publish({ title: "Emma", addedAt: "soon" });
  await expect(decoding.next()).rejects.toThrow("Cannot decode the DateTime at data.added.addedAt");
  await library.untilListening(1);
  library.publish({ title: "Ulysses" });
  expect([await titleOf(other), await titleOf(other)]).toEqual(["Emma", "Ulysses"]);
  await other.return();
});

test("a mutation is refused, since a reconnection would run it again", () => {
  expect(() => client.subscribe(LendDocument, { id: "1" })).toThrow("call mutate()");
});

test("a socket is shared under the same credentials only, and closes after its last use", async () => {
  const { url, connections, open } = await mockSockets(({ send }) =>
    send({ type: "next", payload: { data: {} } }),
  );
  let authorization = "ann";
  const { subscribe } = createClient({
    url,
    headers: () => ({ authorization, "x-key": "k" }),
    connectionParams: async () => ({ room: 1 }),
  });
  const all = [subscribe(AddedDocument), subscribe(AddedDocument)];
  await Promise.all(all.map((events) => events.next()));
  authorization = "bob";
  all.push(subscribe(AddedDocument));
  await all[2].next();
  expect(connections.map(({ headers, params }) => [headers["x-key"], params])).toEqual([
    ["k", { authorization: "ann", room: 1 }],
    ["k", { authorization: "bob", room: 1 }],
  ]);
  for (const events of all) await events.return();
  await eventually(() => expect(open()).toBe(0));
});

test("giving up closes a socket whose handshake hangs", async () => {
  const { server, url } = await mockServer();
  const events = createClient({ url }).subscribe(AddedDocument);
  const [, socket] = await once(server, "upgrade");
  const ended = once(socket.resume(), "end");
  expect(await events.return()).toEqual(done);
  await ended;
});

describe("a first connection that fails is reported at once", () => {
  const firstFailure = (options) =>
    failureOf(createClient(options).subscribe(AddedDocument).next());

  test("no server", async () => {
    const { server, url } = await mockServer();
    await once(server.close(), "close");
    const error = await firstFailure({ url });
    expect(error).toBeInstanceOf(TransportError);
    expect(error.message).toMatch(`The WebSocket to ${url} failed: connect ECONNREFUSED`);
  });

  test("a wrong path", async () => {
    expect(await firstFailure({ url: `${library.url}/nope` })).toMatchObject({ status: 404 });
  });

  test("refused credentials", async () => {
    const headers = { authorization: "expired" };
    const error = await firstFailure({ url: library.subgraphUrl, headers });
    expect(error.closeCode).toBe(4403);
    expect(error.message).toMatch(/closed with code 4403: Sign in again\.$/);
  });

  test("headers that cannot be had", async () => {
    const headers = () => Promise.reject("no token");
    expect(await firstFailure({ url: library.url, headers })).toBe("no token");
  });
});

describe("a lost connection", () => {
  test("comes back when the gateway does, with fresh headers", async () => {
    let gateway = await library.startGateway();
    let authorization = "old";
    const onReconnect = jest.fn();
    const { subscribe } = createClient({
      url: gateway.url,
      headers: () => ({ authorization }),
      reconnectAttempts: Infinity,
    });
    const events = subscribe(AddedDocument, {}, { onReconnect });
    await library.untilListening(1);
    authorization = "new";
    await gateway.stop();
    await library.untilListening(0);
    gateway = await library.startGateway({ port: Number(new URL(gateway.url).port) });
    await library.untilListening(1);
    library.publish({ title: "Emma" });
    expect(await titleOf(events)).toBe("Emma");
    expect(library.subscribers.at(-1).authorization).toBe("new");
    expect(onReconnect).toHaveBeenCalledTimes(1);
    await events.return();
    await gateway.stop();
  });

  test("is reported when the attempts are spent, after the events that came before", async () => {
    const { server, url } = await mockSockets(({ socket, send }) => {
      send({ type: "next", payload: { data: { added: { title: "Emma" } } } });
      server.close();
      socket.close(1001);
    });
    const headers = jest.fn(() => ({}));
    const events = createClient({ url, headers, reconnectAttempts: 1 }).subscribe(AddedDocument);
    await eventually(() => expect(headers).toHaveBeenCalledTimes(2));
    expect(await titleOf(events)).toBe("Emma");
    await expect(events.next()).rejects.toThrow("ECONNREFUSED");
    expect(headers).toHaveBeenCalledTimes(2);
  });

  test("is not tried for ever if each connection is accepted and dropped", async () => {
    const { url, connections } = await mockSockets(({ socket }) => socket.terminate());
    const events = createClient({ url, reconnectAttempts: 1 }).subscribe(AddedDocument);
    expect(await failureOf(events.next())).toMatchObject({ closeCode: 1006 });
    expect(connections.length).toBeGreaterThan(1);
  });

  test.each([
    [1000, 0],
    [4400, 5],
    [4403, 5],
  ])("with code %d and %d attempts is an error, never a quiet end", async (code, attempts) => {
    const { url, connections } = await mockSockets(({ socket }) => socket.close(code));
    const events = createClient({ url, reconnectAttempts: attempts }).subscribe(AddedDocument);
    expect(await failureOf(events.next())).toMatchObject({ closeCode: code });
    expect(connections).toHaveLength(1);
  });

  test("is not tried again if the server speaks another protocol", async () => {
    const { url, connections } = await mockSockets(({ socket }) => socket.send("hello"));
    const error = await failureOf(createClient({ url }).subscribe(AddedDocument).next());
    expect(error).toMatchObject({ name: "TransportError", closeCode: 4004 });
    expect(connections).toHaveLength(1);
  });
});
