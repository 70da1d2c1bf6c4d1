import { EventEmitter, on } from "node:events";
import { setImmediate as turn } from "node:timers/promises";
import { GraphQLError } from "graphql";
import { deferred, fakeLogger, post } from "./clients";
import { hosts } from "./hosts";
import { shop } from "./shop";
import { transports } from "./subscribers";

const range = (length) => Array.from({ length }, (_, index) => index);
const event = { query: "subscription { event }" };
const coded = (code, more = {}) => ({ errors: [{ extensions: { code, ...more } }] });
const crash = () => {
  throw new Error("hunter2");
};

const cases = Object.keys(hosts).flatMap((host) =>
  Object.keys(transports)
    .filter((transport) => host === "createHandler" || transport !== "websocket")
    .map((transport) => [transport, host]),
);

describe.each(cases)("over %s with %s", (transport, host) => {
  /** Without `events`, subscriptions listen to `bus`. */
  async function start({ events, ...options } = {}) {
    const client = await transports[transport]();
    const bus = new EventEmitter().setMaxListeners(0);
    const signals = [];
    const recorded = deferred();
    const subgraph = shop();
    const field = subgraph.schema.getSubscriptionType().getFields().event;
    if (!events) field.resolve = ([value]) => value;
    const server = await hosts[host](subgraph, {
      context({ signal }) {
        signals.push(signal);
        return { events: events ?? (() => on(bus, "event", { close: ["end"] })) };
      },
      onOperation: recorded.resolve,
      logger: fakeLogger(),
      ...client.options,
      ...options,
    });
    const subscribe = (payload = event, headers = {}) =>
      client.subscribe(server.url, payload, headers);
    async function listen() {
      const listening = new Promise((resolve) => bus.once("newListener", resolve));
      const subscription = subscribe();
      await listening;
      return subscription;
    }
    return { ...server, bus, signals, subscribe, listen, record: recorded.promise };
  }

  test("results arrive whole and in order, and the operation is recorded once it ends", async () => {
    const name = 'é😀\n\ndata: "\r\n--graphql--\r\n';
    async function* events() {
      for (const id of range(20)) yield { id, name: id === 7 ? name.repeat(9000) : name };
    }
    const { subscribe, record } = await start({ events });
    const query = "subscription Named($on: Boolean!) { product { id name @include(if: $on) } }";
    expect(await subscribe({ query, variables: { on: true } }).results).toEqual(
      range(20).map((id) => ({
        data: { product: { id: String(id), name: id === 7 ? name.repeat(9000) : name } },
      })),
    );
    expect(await record).toMatchObject({ name: "Named", type: "subscription", outcome: "success" });
  });

  test("an event arrives at once, and leaving releases the source", async () => {
    const { listen, bus, signals, record } = await start();
    const subscription = await listen();
    bus.emit("event", "one");
    expect(await subscription.next()).toEqual({ data: { event: "one" } });
    expect(signals.at(-1).aborted).toBe(false);
    subscription.leave();
    expect(await record).toMatchObject({ outcome: "success" });
    expect([bus.listenerCount("event"), signals.at(-1).aborted]).toEqual([0, true]);
  });

  test("only the secret lets a subscriber in", async () => {
    async function* events() {
      yield "in";
    }
    const { subscribe, signals } = await start({ events, gatewaySecret: "sesame" });
    expect(await subscribe(event, { "x-gateway-secret": "guess" }).results).toEqual([
      { refused: 401 },
    ]);
    expect(signals).toEqual([]);
    expect(await subscribe(event, { "x-gateway-secret": "sesame" }).results).toEqual([
      { data: { event: "in" } },
    ]);
  });

  test("the context function can refuse", async () => {
    const { subscribe } = await start({
      context() {
        throw new GraphQLError("Sign in", { extensions: { http: { status: 401 } } });
      },
    });
    expect(await subscribe().results).toEqual([
      { refused: transport === "websocket" ? 4403 : 401 },
    ]);
  });

  test("the errors of fields, of the source and of subscribing are masked and formatted", async () => {
    async function* failing() {
      yield { id: 1, name: crash };
      crash();
    }
    const { subscribe, record } = await start({
      events: jest.fn(crash).mockImplementationOnce(failing),
      maskErrors: true,
      formatError: ({ message }) => ({ message: `${message}!`, extensions: { code: "X" } }),
    });
    const errors = [{ message: "Internal server error!", extensions: { code: "X" } }];
    expect(await subscribe({ query: "subscription { product { name } }" }).results).toEqual([
      { data: { product: { name: null } }, errors },
      { errors },
    ]);
    expect(await record).toMatchObject({ outcome: "partial", errorCodes: ["X"] });
    expect(await subscribe().results).toEqual([{ errors }]);
  });

  test("what is invalid or past a limit starts nothing", async () => {
    const events = jest.fn();
    const { subscribe, record } = await start({ events, limits: { depth: 2 } });
    for (const [query, expected] of [
      ["subscription { nope }", coded("GRAPHQL_VALIDATION_FAILED")],
      ["subscription { product { related { id } } }", coded("LIMIT_EXCEEDED", { limit: "depth" })],
      ["subscription ($b: Boolean!) { product { id @skip(if: $b) } }", coded("BAD_USER_INPUT")],
    ]) {
      expect(await subscribe({ query }).results).toMatchObject([expected]);
    }
    expect(events).not.toHaveBeenCalled();
    expect(await record).toMatchObject({ outcome: "failure" });
  });

  test("an event past a result's limit is refused alone", async () => {
    async function* events() {
      yield* ["x".repeat(1000), "small"];
    }
    const { subscribe } = await start({ events, limits: { resultBytes: 500 } });
    expect(await subscribe().results).toMatchObject([
      coded("LIMIT_EXCEEDED", { limit: "resultBytes" }),
      { data: { event: "small" } },
    ]);
  });

  test("a subscriber that falls behind ends with an error", async () => {
    const { listen, bus } = await start({ limits: { bufferedEvents: 5 } });
    const subscription = await listen();
    const slow = deferred();
    await turn();
    for (const value of [slow.promise, ...range(10)]) {
      bus.emit("event", value);
      await turn();
    }
    expect(bus.listenerCount("event")).toBe(0);
    slow.resolve("first");
    expect(await subscription.results).toMatchObject([
      { data: { event: "first" } },
      coded("LIMIT_EXCEEDED", { limit: "bufferedEvents" }),
    ]);
  });

  test("subscriptions count by their memory, and leave room for requests", async () => {
    const limits = { inFlightRequests: 1, inFlightBytes: 180_000 };
    const { subscribe, bus, url } = await start({ limits });
    let refusal;
    for (let count = 0; !refusal && count < 30; count++) {
      const listening = new Promise((resolve) => bus.once("newListener", () => resolve()));
      refusal = await Promise.race([subscribe().results, listening]);
      await turn();
    }
    expect(JSON.stringify(refusal)).toMatch(/503|1013|SERVICE_UNAVAILABLE/);
    expect(bus.listenerCount("event")).toBeGreaterThan(1);
    expect((await post(url, "{ user }")).status).toBe(200);
  });

  test("stopping tells subscribers to come again, and releases their sources", async () => {
    const { listen, bus, stop } = await start({ drainTimeoutMs: 600_000 });
    const subscription = await listen();
    await stop();
    const goodbye = coded("SERVICE_UNAVAILABLE");
    expect(await subscription.results).toMatchObject(
      transport === "websocket"
        ? [{ refused: 1001 }]
        : transport.startsWith("SSE")
          ? [goodbye, { refused: "cut off" }]
          : [goodbye],
    );
    expect(bus.listenerCount("event")).toBe(0);
  });
});
