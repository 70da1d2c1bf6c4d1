import { EventEmitter, on } from "node:events";
import { setImmediate } from "node:timers/promises";
import { buildSubgraph, describeQuery, describeSubscription } from "subgraft";
import { testSubgraph } from "subgraft/testing";

/** Twelve subscriptions, with room for about ten of their results. Resolvers wait for `open()`. */
async function crowd() {
  const bus = new EventEmitter().setMaxListeners(0);
  const state = { started: 0, open: () => {} };
  const gate = new Promise<void>((resolve) => (state.open = resolve));
  const types = [
    describeQuery().field("up", { type: () => Boolean, resolve: () => true }),
    describeSubscription().field("news", {
      type: () => String,
      subscribe: () => on(bus, "news"),
      resolve: ([news]) => (state.started++, gate.then(() => news)),
    }),
  ];
  const limits = { inFlightBytes: 1024 * 1024 };
  const subgraph = testSubgraph(buildSubgraph({ name: "news", types }), { limits });
  const streams = [];
  while (streams.length < 12) streams.push(await subgraph.subscribe("subscription { news }"));
  bus.emit("news", "one");
  await setImmediate();
  return { bus, state, subgraph, streams };
}

test("events that have to wait for memory all arrive, in order", async () => {
  const { bus, state, subgraph, streams } = await crowd();
  expect(state.started).toBeGreaterThan(1);
  expect(state.started).toBeLessThan(12);
  bus.emit("news", "two");
  state.open();
  for (const stream of streams) {
    expect(await stream.take(2)).toEqual([{ data: { news: "one" } }, { data: { news: "two" } }]);
  }
  await subgraph.stop();
});

test("a subscriber that leaves gives its turn to the next", async () => {
  const { state, subgraph, streams } = await crowd();
  const running = state.started;
  await streams[0].close();
  while (state.started === running) await setImmediate();
  state.open();
  expect(await streams[11].take(1)).toEqual([{ data: { news: "one" } }]);
  await subgraph.stop();
});
