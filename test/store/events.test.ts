import { createEvents } from "../../samples/store/platform/events";

delete process.env.REDIS_URL;

test("a burst reaches a subscriber that was not reading, whole and in order", async () => {
  const events = createEvents("test");
  const stream = events.subscribe("error")[Symbol.asyncIterator]();
  const first = stream.next();
  const burst = Array.from({ length: 5_000 }, (_, index) => ({ index }));
  for (const event of burst) events.publish("error", event);

  const received = [(await first).value];
  while (received.length < burst.length) received.push((await stream.next()).value);
  expect(received).toEqual(burst);
});

test("a subscription ends while it waits for an event", async () => {
  const events = createEvents("test");
  const stream = events.subscribe("quiet")[Symbol.asyncIterator]();
  const waiting = stream.next();
  await stream.return();
  events.publish("quiet", "late");
  expect([await waiting, await stream.next()]).toEqual([{ done: true }, { done: true }]);
});
