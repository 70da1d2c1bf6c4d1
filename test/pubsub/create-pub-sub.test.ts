import { parse, subscribe } from "graphql";
import { buildSubgraph, createPubSub } from "subgraft";
import { Arg, ID, Int, Query, Resolver, Root, Subscription } from "type-graphql";

const take = async (stream, count) => {
  const events = [];
  while (events.length < count) events.push((await stream.next()).value);
  return events;
};
const done = { done: true, value: undefined };

/** A channel that joins the pub/subs that are given it. */
function channel() {
  const receivers = [];
  return {
    receivers,
    publish: async (message) => receivers.forEach((receive) => receive(message)),
    subscribe: (receive) => receivers.push(receive),
  };
}

describe.each([
  ["alone", () => createPubSub()],
  ["with a broker", () => createPubSub({ broker: channel() })],
])("%s", (_, create) => {
  test("a burst reaches each subscriber, whole and in order", async () => {
    const pubSub = create();
    const [reading, idle] = [pubSub.subscribe("error"), pubSub.subscribe("error")];
    const burst = Array.from({ length: 20_000 }, (_, index) => index);
    const read = take(reading, burst.length);
    for (const event of burst) pubSub.publish("error", event);
    expect([await read, await take(idle, burst.length)]).toEqual([burst, burst]);
  });

  test("topics and ids keep events apart, and a number matches its text", async () => {
    const pubSub = create();
    const streams = [["a"], ["a", "1"], ["a:1"], ["a", 0]].map((it) => pubSub.subscribe(...it));
    pubSub.publish("a", "0", "zero");
    pubSub.publish("a:1", "colon");
    pubSub.publish("a", 1, "one");
    pubSub.publish("a");
    const firsts = await Promise.all(streams.map((stream) => take(stream, 1)));
    expect(firsts.flat()).toEqual([undefined, "one", "colon", "zero"]);
    expect(() => pubSub.publish("a", { id: 1 }, "x")).toThrow("must be a string or a number");
  });

  test("a subscriber may leave while it waits, and the others stay", async () => {
    const pubSub = create();
    const [leaving, staying] = [pubSub.subscribe("a"), pubSub.subscribe("a")];
    const waiting = leaving.next();
    await leaving.return();
    pubSub.publish("a", "late");
    expect([await waiting, await leaving.next()]).toEqual([done, done]);
    expect(await take(staying, 1)).toEqual(["late"]);
  });
});

describe("a broker", () => {
  test("joins replicas, in the messages that the store has always sent", async () => {
    const broker = channel();
    const publish = jest.spyOn(broker, "publish");
    const replica = createPubSub({ broker });
    const [stream] = [replica.subscribe("a"), replica.subscribe("b")];
    createPubSub({ broker }).publish("a", { n: 1 });
    expect(await take(stream, 1)).toEqual([{ n: 1 }]);
    expect(publish.mock.calls).toEqual([['{"topic":"a","payload":{"n":1}}']]);
    expect(broker.receivers).toHaveLength(1);
  });

  test("that fails to publish, or gives nonsense, is reported and ends nothing", async () => {
    const [broker, onError] = [channel(), jest.fn()];
    const pubSub = createPubSub({ broker, onError });
    const stream = pubSub.subscribe("a");
    await new Promise(setImmediate);
    jest.spyOn(broker, "publish").mockRejectedValueOnce(new Error("Down"));
    pubSub.publish("a", 1);
    await broker.publish("null");
    pubSub.publish("a", 2);
    expect(await take(stream, 1)).toEqual([2]);
    await new Promise(setImmediate);
    expect(onError).toHaveBeenCalledTimes(2);
    expect(() => pubSub.publish("a", 1n)).toThrow("BigInt");
  });

  test("that fails to subscribe fails the subscribers, and is asked again", async () => {
    const broker = channel();
    jest.spyOn(broker, "subscribe").mockRejectedValueOnce(new Error("Down"));
    const pubSub = createPubSub({ broker, onError() {} });
    await expect(pubSub.subscribe("a").next()).rejects.toThrow("could not subscribe");
    const stream = pubSub.subscribe("a");
    pubSub.publish("a", 1);
    expect(await take(stream, 1)).toEqual([1]);
  });

  test.each([
    ["takes a while to listen", (listen) => new Promise(setImmediate).then(listen)],
    ["listens in a call that never ends", (listen) => new Promise(() => listen())],
  ])("that %s loses no event of the first subscriber", async (_, start) => {
    const { publish, subscribe } = channel();
    const broker = { publish, subscribe: (receive) => start(() => subscribe(receive)) };
    const pubSub = createPubSub({ broker });
    const stream = pubSub.subscribe("a");
    for (const n of [1, 2]) pubSub.publish("a", n);
    await new Promise(setImmediate);
    pubSub.publish("a", 3);
    expect(await take(stream, 1)).toEqual([1]);
    expect(await take(stream, 2)).toEqual([2, 3]);
  });

  test("may give an id as a number", async () => {
    const broker = channel();
    const stream = createPubSub({ broker }).subscribe("a", "7");
    await broker.publish('{"topic":"a","id":7,"payload":1}');
    await broker.publish('{"topic":"a","id":"7","payload":2}');
    expect(await take(stream, 1)).toEqual([1]);
  });

  test("must have both methods", () => {
    expect(() => createPubSub({ broker: { publish() {} } })).toThrow("publish and subscribe");
  });
});

describe("in a subgraph", () => {
  @Resolver()
  class Counts {
    @Query(() => Int) zero() {
      return 0;
    }
    @Subscription(() => Int, { topics: ["a", "b"], filter: ({ payload }) => payload % 2 === 0 })
    even(@Root() count: number) {
      return count;
    }
    @Subscription(() => Int, { topics: "a", topicId: ({ args }) => args.id })
    byId(@Root() count: number, @Arg("id", () => ID) _id: string) {
      return count;
    }
  }
  async function open(pubSub, query) {
    const { schema } = await buildSubgraph({ name: "counts", resolvers: [Counts], pubSub });
    return subscribe({ schema, document: parse(query) });
  }

  test("a burst passes through merged topics and a filter", async () => {
    const pubSub = createPubSub();
    const results = await open(pubSub, "subscription { even }");
    for (let count = 0; count < 2200; count++) pubSub.publish("b", count);
    const counts = (await take(results, 1100)).map(({ data }) => data.even);
    expect(counts).toEqual(Array.from({ length: 1100 }, (_, index) => 2 * index));
    await results.return();
  });

  test("topicId chooses the events", async () => {
    const pubSub = createPubSub();
    const results = await open(pubSub, "subscription { byId(id: 7) }");
    for (const id of [6, 7]) pubSub.publish("a", id, id);
    expect(await take(results, 1)).toEqual([{ data: { byId: 7 } }]);
  });

  test("a subscription that ends before it is read leaves its topics", async () => {
    const pubSub = createPubSub();
    const spy = jest.spyOn(pubSub, "subscribe");
    await (await open(pubSub, "subscription { even }")).return();
    for (const topic of ["a", "b"]) pubSub.publish(topic, 2);
    const steps = await Promise.all(spy.mock.results.map(({ value }) => value.next()));
    expect(steps).toEqual([done, done]);
  });
});
