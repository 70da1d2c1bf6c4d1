import { EventEmitter, on } from "node:events";
import { setImmediate as turn } from "node:timers/promises";
import { collect, connect, deferred, fakeLogger, serve } from "./clients";
import { shop } from "./shop";

const range = (length) => Array.from({ length }, (_, index) => index);
const overflow = (limit) => ({
  errors: [
    { message: expect.stringContaining("behind"), extensions: { code: "LIMIT_EXCEEDED", limit } },
  ],
});

/** Subscribers with `stall` hang in a resolver at their first event, until they are released. */
async function serveBus(limits) {
  const bus = new EventEmitter();
  const gate = deferred();
  const subgraph = shop();
  subgraph.schema.getSubscriptionType().getFields().event.resolve = ([event], _, { stall }) =>
    stall ? gate.promise.then(() => event.id) : event.id;
  const context = ({ connectionParams }) => ({
    ...connectionParams,
    events: () => on(bus, "event", { close: ["end"] }),
  });
  const { url } = await serve(subgraph, { limits, context });
  async function subscribe(stall) {
    const before = bus.listenerCount("event");
    const results = collect(
      connect(url, { connectionParams: { stall } }),
      "subscription { event }",
    );
    while (bus.listenerCount("event") === before) await turn();
    return { results };
  }
  return { bus, subscribe, release: gate.resolve };
}

test.each([
  ["bufferedEvents", 20],
  ["bufferedBytes", 20_000],
])("past %s the subscriber that is behind ends, and no other", async (limit, most) => {
  const { bus, subscribe, release } = await serveBus({ [limit]: most });
  const [stalled, reader] = [await subscribe(true), await subscribe(false)];
  for (const id of range(40)) {
    bus.emit("event", { id, padding: "x".repeat(1000) });
    await turn();
  }
  expect(bus.listenerCount("event")).toBe(1);
  release();
  bus.emit("end");
  expect(await stalled.results).toEqual([{ data: { event: "0" } }, overflow(limit)]);
  expect((await reader.results).map(({ data }) => Number(data.event))).toEqual(range(40));
});

test("a burst that many subscribers share counts once, and all of it arrives before the end", async () => {
  const { bus, subscribe, release } = await serveBus({ bufferedBytes: 100_000 });
  const subscribers = [await subscribe(true), await subscribe(true), await subscribe(true)];
  for (const id of range(50)) {
    const event = { id, padding: "x".repeat(1000) };
    bus.emit("event", Object.assign(event, { self: event }));
  }
  bus.emit("end");
  await turn();
  release();
  for (const { results } of subscribers) {
    expect((await results).map(({ data }) => Number(data.event))).toEqual(range(50));
  }
});

test("a generator that is always ready goes at the subscriber's pace", async () => {
  async function* events() {
    yield* range(600);
  }
  const { url } = await serve(shop(), {
    limits: { bufferedEvents: 1 },
    context: () => ({ events }),
  });
  const results = await collect(connect(url), "subscription { event }");
  expect(results.map(({ data }) => Number(data.event))).toEqual(range(600));
});

test("an event past a result's limit is refused alone", async () => {
  async function* events() {
    yield* ["x".repeat(1000), "small"];
  }
  const { url } = await serve(shop(), {
    limits: { resultBytes: 500 },
    context: () => ({ events }),
  });
  expect(await collect(connect(url), "subscription { event }")).toMatchObject([
    { data: null, errors: [{ extensions: { limit: "resultBytes" } }] },
    { data: { event: "small" } },
  ]);
});

const bare = Object.create(null);
const raise = () => {
  throw bare;
};
test.each([
  ["next() throws", { next: raise }],
  ["next() gives nothing", { next: () => undefined }],
  ["next() and return() reject", { next: async () => raise(), return: async () => raise() }],
])("a source whose %s ends with an error, even if the logger throws too", async (_, iterator) => {
  const printed = jest.spyOn(console, "error").mockImplementation(() => {});
  const context = () => ({ events: () => ({ [Symbol.asyncIterator]: () => iterator }) });
  const { url } = await serve(shop(), {
    context,
    maskErrors: true,
    logger: { ...fakeLogger(), error: raise },
  });
  expect(await collect(connect(url), "subscription { event }")).toMatchObject([
    { errors: [{ message: "Internal server error" }] },
  ]);
  expect(printed.mock.calls[0][0]).toBe("The logger threw:");
  printed.mockRestore();
});
