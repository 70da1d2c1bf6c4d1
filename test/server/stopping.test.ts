import { once } from "node:events";
import { Agent, createServer, request as httpRequest } from "node:http";
import { connect as connectTcp } from "node:net";
import { createHandler } from "subgraft/server";
import {
  afterTest,
  collect,
  connect,
  deferred,
  fakeLogger,
  listenOn,
  post,
  request,
  serve,
} from "./clients";
import { shop } from "./shop";

function slowCall() {
  const [started, answer] = [deferred(), deferred()];
  const call = () => {
    started.resolve();
    return answer.promise;
  };
  return { context: () => ({ call }), started: started.promise, answer: answer.resolve };
}

const headers = { "content-type": "application/json" };

test.each([[[]], [[{}]]])("a request in flight is answered (plugins: %j)", async (plugins) => {
  const { context, started, answer } = slowCall();
  const { url, stop } = await serve(shop(), { context, plugins });
  const reply = post(url, "{ call }");
  await started;
  const stopped = jest.fn();
  const stopping = stop().then(stopped);
  await expect(post(url, "{ user }")).rejects.toMatchObject({ cause: { code: "ECONNREFUSED" } });
  expect(stopped).not.toHaveBeenCalled();
  answer("done");
  expect((await reply).body).toEqual({ data: { call: "done" } });
  expect((await reply).headers.get("connection")).toBe("close");
  await stopping;
});

test("an operation in flight on a socket is answered", async () => {
  const { context, started, answer } = slowCall();
  const { url, stop } = await serve(shop(), { context });
  const results = collect(connect(url), "{ call }");
  await started;
  const stopping = stop();
  await expect(post(url, "{ user }")).rejects.toThrow();
  answer("done");
  expect(await results).toEqual([{ data: { call: "done" } }]);
  await stopping;
});

test("a large reply to a slow reader is not cut short", async () => {
  const text = "x".repeat(20_000_000);
  const { url, stop } = await serve(shop(), { context: () => ({ user: text }) });
  const req = httpRequest(url, { method: "POST", headers }).end('{"query":"{ user }"}');
  const [res] = await once(req, "response");
  const idle = connectTcp(Number(new URL(url).port), "127.0.0.1");
  await once(idle, "connect");
  await post(url, "{ __typename }");
  const stopping = stop();
  await once(idle, "close");
  expect(Buffer.concat(await res.toArray()).length).toBe(Number(res.headers["content-length"]));
  await stopping;
});

test("under load on kept connections, every request that was started gets its answer", async () => {
  let accepted = 0;
  const busy = deferred();
  function context() {
    if (++accepted === 100) busy.resolve();
    return { call: () => new Promise((resolve) => setTimeout(resolve, 2, "ok")) };
  }
  const { url, stop } = await serve(shop(), { context });
  const agent = new Agent({ keepAlive: true });
  afterTest(() => agent.destroy());
  let answered = 0;
  async function client() {
    for (let i = 0; i < 1000; i++) {
      const req = httpRequest(url, { method: "POST", headers, agent }).end('{"query":"{ call }"}');
      const [res] = await once(req, "response");
      if (String(await res.toArray()).includes("ok")) answered++;
    }
  }
  const clients = Promise.allSettled(Array.from({ length: 10 }, client));
  await busy.promise;
  await stop();
  expect((await clients).map(({ reason }) => reason.code)).toEqual(Array(10).fill("ECONNREFUSED"));
  expect(answered).toBe(accepted);
});

test("a request that arrives while the stopping process is blocked gets its answer", async () => {
  const { url, stop } = await serve(shop());
  const socket = connectTcp(Number(new URL(url).port), "127.0.0.1");
  afterTest(() => socket.destroy());
  const body = '{"query":"{ __typename }"}';
  const text = `POST /graphql HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`;
  socket.write(text);
  await once(socket, "data");
  await new Promise(setImmediate);
  const stopped = stop();
  await Promise.resolve();
  socket.write(text);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120);
  expect(String(await socket.toArray())).toContain('"__typename":"Query"');
  await stopped;
});

test("a request that never ends is cut off at drainTimeoutMs", async () => {
  const { context, started } = slowCall();
  const { url, stop } = await serve(shop(), { context, drainTimeoutMs: 30 });
  const reply = post(url, "{ call }");
  await started;
  await Promise.all([stop(), expect(reply).rejects.toThrow("fetch failed")]);
});

test("a client that left in mid-body does not hold up a handler", async () => {
  const handler = await createHandler(shop(), { drainTimeoutMs: 600_000 });
  const server = createServer(handler);
  const req = httpRequest(await listenOn(server), { method: "POST", headers });
  req.on("error", () => {}).write("{");
  await once(server, "request");
  req.destroy();
  await expect(handler.stop()).resolves.toBeUndefined();
});

test("a handler finishes what it has, and turns the rest away", async () => {
  const { context, started, answer } = slowCall();
  const handler = await createHandler(shop(), { context });
  const url = await listenOn(createServer(handler));
  const reply = post(url, "{ call }");
  await started;
  const stopped = jest.fn();
  const stopping = handler.stop().then(stopped);
  expect((await request(`${url}/health`)).status).toBe(503);
  expect((await post(url, "{ user }")).status).toBe(503);
  expect(stopped).not.toHaveBeenCalled();
  answer("done");
  expect((await reply).body).toEqual({ data: { call: "done" } });
  await stopping;
});

test("servers share one signal listener, which goes with the last of them", async () => {
  const before = process.listenerCount("SIGTERM");
  const servers = [await serve(shop()), await serve(shop())];
  await serve(shop(), { stopOnSignals: false });
  expect(process.listenerCount("SIGTERM")).toBe(before + 1);
  await Promise.all(servers.map(({ stop }) => stop()));
  expect(process.listenerCount("SIGTERM")).toBe(before);
});

test("a plugin that never stops does not hold up the stop", async () => {
  const logger = fakeLogger();
  const plugins = [
    { serverWillStart: async () => ({ serverWillStop: () => new Promise(() => {}) }) },
  ];
  await (await serve(shop(), { plugins, logger, drainTimeoutMs: 0 })).stop();
  expect(logger.warn.mock.calls).toEqual([[expect.stringContaining("did not stop in time")]]);
});
