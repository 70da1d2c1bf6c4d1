import { once } from "node:events";
import { get } from "node:http";
import WebSocket from "ws";
import { afterTest, collect, connect, post, serve } from "../server/clients";
import { shop } from "../server/shop";
import { expectAlive, range, startProcess, until } from "./straining";

test("a 256 MB heap holds as many streams as it admits, and sheds the rest", async () => {
  const server = await startProcess(["people"]);
  afterTest(server.kill);
  const open = async () => {
    const request = get(`${server.url}?query=subscription{news}`, {
      headers: { accept: "text/event-stream" },
      agent: false,
    });
    const [response] = await once(
      request.on("error", () => {}),
      "response",
    );
    return response.on("error", () => {}).resume();
  };
  const responses = [];
  while (responses.length < 8000 && responses.at(-1)?.statusCode !== 503) {
    responses.push(...(await Promise.all(range(100).map(open))));
  }
  const admitted = responses.filter(({ statusCode }) => statusCode === 200).length;
  const listening = async () =>
    (await post(server.url, "mutation { publish(count: 0) }")).body.data.publish;
  expect(admitted).toBeGreaterThan(2500);
  expect([responses.at(-1).statusCode, await listening()]).toEqual([503, admitted]);

  for (const response of responses) response.destroy();
  await until(async () => (await listening()) === 0);
  expect((await open()).statusCode).toBe(200);
  await expectAlive(server);
});

test("sockets without the secret push out the oldest of their own, and not the router", async () => {
  jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate", "queueMicrotask"] });
  const { url } = await serve(shop(), { gatewaySecret: "sesame" });
  const sockets = [];
  while (sockets.length < 1000) {
    const socket = new WebSocket(url.replace("http", "ws"), "graphql-transport-ws");
    sockets.push(socket);
    await once(socket, "open");
  }
  const dropped = once(sockets[0], "close");
  const router = connect(url, { connectionParams: { "x-gateway-secret": "sesame" } });
  expect(await collect(router, "{ user }")).toEqual([{ data: { user: null } }]);
  await dropped;
  expect(sockets.filter(({ readyState }) => readyState === WebSocket.OPEN)).toHaveLength(999);
  jest.useRealTimers();
});
