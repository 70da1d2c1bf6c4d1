import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { afterTest, serve } from "./clients";
import { shop } from "./shop";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

test("a connection that is kept open does not keep its last operation in memory", async () => {
  let held;
  const context = async () => {
    const value = {};
    held = new WeakRef(value);
    return { value };
  };
  const { url } = await serve(await shop(), { context });
  const agent = new Agent({ keepAlive: true });
  afterTest(() => agent.destroy());
  const headers = { "content-type": "application/json" };
  const response = await new Promise((resolve) =>
    request(url, { method: "POST", agent, headers }, resolve).end('{"query":"{ __typename }"}'),
  );
  expect(JSON.parse(await text(response))).toEqual({ data: { __typename: "Query" } });

  for (let tries = 0; tries < 20 && held.deref(); tries++) {
    await sleep(10);
    collectGarbage();
  }
  expect(Object.values(agent.freeSockets).flat()).toHaveLength(1);
  expect(held.deref()).toBeUndefined();
});
