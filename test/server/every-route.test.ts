import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { GraphQLError } from "graphql";
import { deferred } from "./clients";
import { everyRoute, tenants } from "./every-route";

const never = () => new Promise(() => {});
const codesOf = ({ errors }) => errors.map(({ extensions }) => extensions.code);
const timedOut = [{ extensions: { code: "LIMIT_EXCEEDED", limit: "operationMs" } }];

describe.each(everyRoute)("$name", ({ name, type, start }) => {
  test("resolvers get the context, and guards hold", async () => {
    const send = await start();
    expect(await send("user secret", { authorization: "ann" }).result).toEqual({
      data: { item: { user: "ann", secret: "hunter2" } },
    });
    const refused = await send("secret").result;
    expect([refused.data, codesOf(refused)]).toEqual([
      { item: { secret: null } },
      ["UNAUTHENTICATED"],
    ]);
  });

  test("a context that throws stops the operation", async () => {
    const value = jest.fn();
    const context = () =>
      Promise.reject(new GraphQLError("No", { extensions: { code: "EXPIRED" } }));
    const ended = deferred();
    const send = await start({ context, value }, { onOperation: ended.resolve });
    expect(await send("value").result).not.toHaveProperty("data");
    expect([(await ended.promise).errorCodes, value.mock.calls]).toEqual([["EXPIRED"], []]);
  });

  test("limits hold for the request and for the result", async () => {
    const send = await start(
      { value: () => "x".repeat(500) },
      { limits: { aliases: 1, resultBytes: 400 } },
    );
    expect((await send("a: id b: id").result).errors).toMatchObject([
      { extensions: { limit: "aliases" } },
    ]);
    expect(await send("value").result).toMatchObject({
      data: null,
      errors: [{ extensions: { limit: "resultBytes" } }],
    });
  });

  test("errors are masked and formatted, even one that JSON cannot hold", async () => {
    const value = () => Promise.reject(new Error("hunter2"));
    const values = () => Promise.reject(new GraphQLError("Big", { extensions: { id: 1n } }));
    const formatError = (error) => ({ ...error, message: `${error.message}!` });
    const send = await start({ value, values }, { maskErrors: true, formatError });
    expect((await send("value").result).errors).toMatchObject([
      { message: "Internal server error!", path: ["item", "value"] },
    ]);
    expect(await send("id values").result).toMatchObject({
      data: { item: { id: "1" } },
      errors: [{ message: "Internal server error" }],
    });
  });

  test("a rule runs once for a document, and sees all of a long text", async () => {
    const lengths = [];
    const rule = (context) => ({
      Field({ name, loc }) {
        if (name.value === "item") lengths.push(loc.source.body.length);
        if (name.value === "user") context.reportError(new GraphQLError("Not that"));
      },
    });
    const send = await start({}, { validationRules: [rule] });
    const long = `a${"_".repeat(5000)}: id`;
    for (let run = 0; run < 2; run++) expect((await send(long).result).errors).toBeUndefined();
    expect(codesOf(await send(`${long} user`).result)).toEqual(["GRAPHQL_VALIDATION_FAILED"]);
    expect(lengths.map((length) => length > 5000)).toEqual([true, true]);
  });

  test("there is one record", async () => {
    const ended = deferred();
    const onOperation = jest.fn(ended.resolve);
    await (
      await start({}, { onOperation })
    )("id secret").result;
    await ended.promise;
    await sleep(5);
    const transport = /websocket/i.test(name) ? "websocket" : "http";
    expect(onOperation.mock.calls).toMatchObject([
      [
        { name: "Named", type, transport, outcome: "partial", errorCodes: ["UNAUTHENTICATED"] },
        { hooks: {} },
      ],
    ]);
  });

  test("the signal aborts, in the caller's async context, when the client leaves", async () => {
    const [started, aborted] = [deferred(), deferred()];
    const context = ({ signal }) =>
      signal.addEventListener("abort", () => aborted.resolve(tenants.getStore()));
    const send = await start({ context, value: () => (started.resolve(), aborted.promise) });
    const { leave } = send("value", { "x-tenant": "acme" });
    await started.promise;
    leave();
    expect(await aborted.promise).toBe("acme");
  });

  test.each(type === "subscription" ? ["context", "source", "value"] : ["context", "value"])(
    "operationMs ends a %s that never settles, and aborts the signal",
    async (stuck) => {
      const [aborted, ended] = [deferred(), deferred()];
      const context = ({ signal }) => {
        void once(signal, "abort").then(() => aborted.resolve(signal.reason));
        return stuck === "context" && never();
      };
      const options = { limits: { operationMs: 30 }, onOperation: ended.resolve };
      const send = await start({ [stuck]: never, context }, options);
      expect((await send("value").result).errors).toMatchObject(timedOut);
      expect([await aborted.promise]).toMatchObject(timedOut);
      expect((await ended.promise).errorCodes).toEqual(["LIMIT_EXCEEDED"]);
    },
  );

  test("all the user's code runs in its own caller's async context", async () => {
    const names = ["a", "b", "c"];
    const seen = [];
    const note = (place) => void seen.push(`${place} ${tenants.getStore()}`);
    const ended = deferred();
    // As a pool does, this calls everyone back from the request that came last.
    const waiting = [];
    const value = () => ({
      then(resolve) {
        if (waiting.push(resolve) === names.length) for (const next of waiting) next();
      },
    });
    const hooks = {
      context: () => note("context"),
      batch: () => tenants.getStore(),
      values: () => [tenants.getStore()],
      value: () => ({
        then: (resolve) => value().then(() => resolve({ toJSON: () => tenants.getStore() })),
      }),
      async *source() {
        try {
          yield note("source");
        } finally {
          note("closed");
        }
      },
    };
    let records = 0;
    const onOperation = (_, { user }) => {
      note(`record ${user}`);
      if (++records === names.length) ended.resolve();
    };
    const plugins = [
      {
        requestDidStart: async () => ({
          willSendResponse: async ({ contextValue }) => note(`plugin ${contextValue.user}`),
        }),
      },
    ];
    const send = await start(hooks, { onOperation, plugins });
    const fields = "values batched value";
    const results = await Promise.all(
      names.map((it) => send(fields, { "x-tenant": it, authorization: it }).result),
    );
    await ended.promise;
    expect(results).toEqual(
      names.map((it) => ({ data: { item: { values: [it], batched: it, value: it } } })),
    );
    const expected = names.flatMap((it) => [
      `context ${it}`,
      `record ${it} ${it}`,
      ...(name.includes("plugin") ? [`plugin ${it} ${it}`] : []),
      ...(type === "subscription" ? [`source ${it}`, `closed ${it}`] : []),
    ]);
    expect(seen.sort()).toEqual(expected.sort());
  });

  test("a query builder runs once, alone or in a list", async () => {
    let runs = 0;
    const builder = (value) => ({
      then: (...handlers) => (runs++, Promise.resolve(value).then(...handlers)),
    });
    const send = await start({
      value: () => builder("a"),
      values: async () => [builder("b"), "c"],
    });
    expect(await send("value values").result).toEqual({
      data: { item: { value: "a", values: ["b", "c"] } },
    });
    expect(runs).toBe(2);
  });
});
