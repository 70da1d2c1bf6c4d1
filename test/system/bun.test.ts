// Needs the npm registry, for Bun.
import { once } from "node:events";
import { Agent, get } from "node:http";
import { afterTest, collect, connect, post } from "../server/clients";
import { transports } from "../server/subscribers";
import { tool } from "./installing";
import { nested, startProcess, subscribeRaw, until } from "./straining";

let bun;
beforeAll(async () => void (bun = await tool("bun")), 180_000);

async function start(...flags) {
  const server = await startProcess(["people", ...flags], [bun]);
  afterTest(server.kill);
  async function stop() {
    const asked = Date.now();
    server.child.stdin.write("stop\n");
    return { code: (await server.exit)[0], tookMs: Date.now() - asked, log: server.log };
  }
  return { url: server.url, stop };
}

test("on Bun, stop() answers a request in flight, and does not wait for an idle connection", async () => {
  const { url, stop } = await start();
  const agent = new Agent({ keepAlive: true });
  afterTest(() => agent.destroy());
  (await once(get(new URL("/health", url), { agent }), "response"))[0].resume();
  const { socket } = await subscribeRaw(url, "subscription { news }");
  const closed = once(socket, "close");
  const reply = post(url, "{ wait(ms: 1000) }");
  await until(async () => (await post(url, "mutation { publish(count: 0) }")).body.data.publish);

  const { code, tookMs, log } = await stop();
  expect([code, log, (await reply).body, (await closed)[0]]).toEqual([
    0,
    "",
    { data: { wait: "done" } },
    1001,
  ]);
  // The drain's deadline is 10 s.
  expect(tookMs).toBeLessThan(8000);
});

test("on Bun, stop() ends by the deadline though a request does not", async () => {
  const { url, stop } = await start("hasty");
  const reply = post(url, "{ wait(ms: 600000) }").catch(() => "cut off");
  expect((await post(url, nested("friends", 6))).body.errors[0].extensions.limit).toBe(
    "resultValues",
  );
  expect([(await stop()).code, await reply]).toEqual([0, "cut off"]);
});

test("on Bun, a stream is released when its client leaves, and ended by stop()", async () => {
  const { url, stop } = await start();
  const { subscribe } = await transports.multipart();
  const untilListening = (count) =>
    until(
      async () => (await post(url, "mutation { publish(count: 0) }")).body.data.publish === count,
    );
  const [first, second] = [1, 2].map(() => subscribe(url, { query: "subscription { news }" }));
  await untilListening(2);
  first.leave();
  await untilListening(1);
  expect(await stop()).toMatchObject({ code: 0, log: "" });
  expect(await second.results).toMatchObject([
    { errors: [{ extensions: { code: "SERVICE_UNAVAILABLE" } }] },
  ]);
});

test("on Bun, a WebSocket may bring the secret in a small connection_init", async () => {
  const { url } = await start("secret");
  const ask = (connectionParams) =>
    collect(connect(url, { connectionParams }), '{ echo(text: "in") }');
  const secret = { "x-gateway-secret": "sesame" };
  expect(await ask(secret)).toEqual([{ data: { echo: "in" } }]);
  await expect(ask({})).rejects.toMatchObject({ code: 4403 });
  await expect(ask({ ...secret, more: "x".repeat(20_000) })).rejects.toMatchObject({ code: 1006 });
});
