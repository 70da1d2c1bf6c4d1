import { createHealthProbe } from "../../src/server/health";
import { fakeLogger, request, serve } from "./clients";
import { shop } from "./shop";

async function probe(health, logger = fakeLogger()) {
  const { url } = await serve(shop(), { health, logger });
  const { status, body } = await request(new URL("/health", url));
  return [status, body];
}

test("with no checks, a server is healthy", async () => {
  expect(await probe(undefined)).toEqual([200, { status: "healthy", checks: {} }]);
});

test.each([
  [undefined, 200, "healthy"],
  [{ rows: [] }, 200, "healthy"],
  ["degraded", 200, "degraded"],
  ["unhealthy", 503, "unhealthy"],
  [false, 503, "unhealthy"],
  ["unhealty", 503, "unhealthy"],
])("a check that gives %j makes %d %s", async (value, code, status) => {
  const checks = { fine: () => "healthy", db: async () => value };
  expect(await probe({ checks })).toEqual([
    code,
    { status, checks: { fine: "healthy", db: status } },
  ]);
});

test("a check that throws or hangs is unhealthy, and only the log says why", async () => {
  const logger = fakeLogger();
  let signal;
  const checks = {
    throws() {
      throw new Error("hunter2");
    },
    hangs: (given) => new Promise(() => (signal = given)),
    slow: () => "degraded",
  };
  expect(await probe({ checks, timeoutMs: 20 }, logger)).toEqual([
    503,
    { status: "unhealthy", checks: { throws: "unhealthy", hangs: "unhealthy", slow: "degraded" } },
  ]);
  expect(signal.aborted).toBe(true);
  expect(logger.error.mock.calls.flat()).toEqual([
    expect.stringMatching(/"throws".*hunter2/),
    expect.stringMatching(/"hangs".*within 20 ms/),
  ]);
});

test("overlapping probes share a run, and a later one runs afresh", async () => {
  const db = jest.fn();
  const run = createHealthProbe({ checks: { db }, timeoutMs: 1000 }, fakeLogger());
  await Promise.all([run(), run(), run()]);
  await run();
  expect(db).toHaveBeenCalledTimes(2);
});
