import pino from "pino";
import { buildSubgraph, describeQuery } from "subgraft";
import { post, request, serve } from "./clients";

/** Fails a resolver, a health check and `onOperation`, in this order. */
async function failWith(thrown, logger) {
  const fail = () => {
    throw thrown;
  };
  const query = describeQuery().field("broken", { type: () => String, resolve: fail });
  const { url } = await serve(await buildSubgraph({ name: "shop", types: [query] }), {
    logger,
    maskErrors: true,
    onOperation: fail,
    health: { checks: { database: fail } },
  });
  await post(url, "{ broken }");
  await request(new URL("/health", url));
}

const messages = [
  "Unexpected error in shop at broken",
  "onOperation of shop failed",
  'The health check "database" failed',
];

function pinoInto(lines) {
  return pino({}, { write: (line) => lines.push(JSON.parse(line)) }).child({ app: "shop" });
}

test("pino records the error with its stack, beside the message", async () => {
  const lines = [];
  const thrown = Object.assign(new RangeError("No disk"), { errno: 28 });
  await failWith(thrown, pinoInto(lines));
  const err = { type: "RangeError", message: "No disk", stack: thrown.stack, errno: 28 };
  expect(lines).toMatchObject(messages.map((msg) => ({ app: "shop", level: 50, msg, err })));
});

test("pino gets a shortened text for a very large error", async () => {
  const lines = [];
  await failWith(new Error("x".repeat(100_000)), pinoInto(lines));
  expect(lines.map(({ msg, err }) => [msg.length, err])).toEqual(
    Array(3).fill([10_000, undefined]),
  );
});

test("a logger gets one string with the stack, and the error too if it declares a parameter for it", async () => {
  const thrown = new RangeError("No disk");
  const texts = messages.map((it) => expect.stringMatching(`^${it}: RangeError: No disk\n +at `));
  const quiet = { debug() {}, info() {}, warn() {} };
  const plain = {
    ...quiet,
    calls: [],
    error(...args) {
      this.calls.push(args);
    },
  };
  await failWith(thrown, plain);
  expect(plain.calls).toEqual(texts.map((text) => [text]));

  const calls = [];
  await failWith(thrown, {
    ...quiet,
    error: (text, error) => calls.push([text, error === thrown]),
  });
  expect(calls).toEqual(texts.map((text) => [text, true]));
});
