import { mapSchema, MapperKind } from "@graphql-tools/utils";
import { MinLength } from "class-validator";
import { parse, subscribe } from "graphql";
import * as S from "subgraft";
import { serveSubgraph } from "subgraft/server";
import { testSubgraph, testSupergraph } from "subgraft/testing";
import * as T from "type-graphql";
import orders from "../../docs/examples/errors/orders";
import { runOn, tierNames } from "../relations/tiers";
import { build, codesOf, run } from "../support/subgraphs";

class NotFound extends Error {}
class Gone extends NotFound {}

@T.ObjectType()
class Locked extends Error {
  #owner;
  constructor(owner) {
    super(`Locked by ${owner.toUpperCase()}`);
    this.#owner = owner;
  }
  @T.Field(() => String) get owner() {
    return this.#owner;
  }
}

const id = { type: () => T.Int };
const errors = [NotFound, Locked];
const describeItem = () => S.describeObject("Item").field("id", id);
const selection =
  "{ __typename ... on Item { id } ... on NotFound { message } ... on Locked { message owner } }";
const fail = (error) => () => {
  throw error;
};
const expected = [
  { __typename: "Item", id: 1 },
  { __typename: "NotFound", message: "gone" },
  { __typename: "Locked", message: "Locked by AL", owner: "al" },
];
const outcomes = () => [{ id: 1 }, new Gone("gone"), new Locked("al")];
const orThrow = (it) => (it instanceof Error ? fail(it)() : it);

describe.each(tierNames)("on %s", (tier) => {
  const Result = S.describeResult(describeItem(), { errors });
  const type = () => Result;
  const Parent = S.describeObject("Parent")
    .field("stored", { type })
    .field("thrown", { type, resolve: ({ stored }) => orThrow(stored) })
    .field("rejected", { type, resolve: async ({ stored }) => orThrow(stored) })
    .field("wrapped", {
      type,
      resolve: ({ stored }) => orThrow(stored),
      middleware: [(_, next) => next()],
    })
    .batchField("batched", { type, resolve: (all) => all.map(({ stored }) => stored) });
  const query = S.describeQuery()
    .field("parents", {
      type: () => [Parent],
      resolve: () => outcomes().map((stored) => ({ stored })),
    })
    .field("list", {
      type: () => [Result],
      resolve: () => outcomes().map(async (it) => orThrow(it)),
    })
    .field("other", { type, nullable: true, resolve: fail(new TypeError("other")) })
    .field("whole", { type: () => [Result], nullable: true, resolve: fail(new Gone("whole")) })
    .field("none", { type, nullable: true, resolve: () => null });
  const subgraph = build({ types: [query] });

  test.each(["stored", "thrown", "rejected", "wrapped", "batched"])(
    "a %s error becomes its member",
    async (field) => {
      expect(
        await runOn(tier, await subgraph, `{ parents { it: ${field} ${selection} } }`),
      ).toEqual({ data: { parents: expected.map((it) => ({ it })) } });
    },
  );

  test("so does an item of a list, and anything else stays as it is", async () => {
    const result = await runOn(
      tier,
      await subgraph,
      `{ list ${selection} other ${selection} whole ${selection} none ${selection} }`,
    );
    expect(result.data).toEqual({ list: expected, other: null, whole: null, none: null });
    expect(result.errors.map(({ message }) => message)).toEqual(["other", "whole"]);
  });
});

function fieldOf(Item, resolve, rest = {}, root = S.describeQuery(), listed = errors) {
  const Result = S.describeResult(Item, { errors: listed });
  return root.field("it", { type: () => Result, nullable: true, resolve, ...rest });
}

test("all middleware, and a transform, see it thrown, and it is not masked", async () => {
  const seen = [];
  const watch = (name) => (_, next) => next().catch((error) => (seen.push(name), fail(error)()));
  const transformSchema = (schema) =>
    mapSchema(schema, {
      [MapperKind.ROOT_FIELD]: (field) => ({
        ...field,
        resolve: (...all) => watch("transform")({}, async () => field.resolve(...all)),
      }),
    });
  const types = [fieldOf(describeItem(), fail(new Locked("al")), { middleware: [watch("own")] })];
  const server = testSubgraph(
    build({ types, globalMiddlewares: [watch("global")], transformSchema }),
    { maskErrors: true },
  );
  expect(await server.execute(`{ it ${selection} }`)).toEqual({ data: { it: expected[2] } });
  expect(seen).toEqual(["own", "global", "transform"]);
});

test("InputError stands for each kind of input error", async () => {
  @T.InputType()
  class Input {
    @T.Field(() => String) @S.Omittable() @MinLength(2) name;
  }
  const taken = new S.InputError([{ path: ["input", 0, "name"], message: "Taken" }]);
  const types = [
    fieldOf(describeItem(), fail(taken), { args: { input: { type: () => [Input] } } }, undefined, [
      S.InputError,
    ]),
  ];
  const subgraph = await build({ types });
  for (const name of ["null", '"A"', '"Al"']) {
    const result = await run(
      subgraph,
      `{ it(input: [{ name: ${name} }]) { ... on InputError { issues { path } } } }`,
    );
    expect(result).toEqual({ data: { it: { issues: [{ path: ["input", "0", "name"] }] } } });
  }
});

test("row guards judge the value and the error", async () => {
  const Item = describeItem().rowGuard((rows) => rows.map(({ id }) => id === 1));
  const guard = S.describeObject(Locked).rowGuard(
    (all) => all.map(({ owner, message }) => owner === "al" && !!message),
    { hide: true },
  );
  const Result = S.describeResult(Item, { errors });
  const all = () => [...outcomes(), { id: 2 }, new Locked("bo")];
  const query = S.describeQuery().field("list", {
    type: () => [Result],
    nullable: "items",
    resolve: all,
  });
  const result = await run(await build({ types: [query, guard] }), `{ list ${selection} }`);
  expect(result.data.list).toEqual([...expected, null]);
  expect(result.errors.map(({ extensions }) => extensions.code)).toEqual(["FORBIDDEN"]);
});

test("the access directives of the type are checked before a mutation runs", async () => {
  const resolve = jest.fn(() => ({ id: 1 }));
  const types = [fieldOf(describeItem().authenticated(), resolve, {}, S.describeMutation())];
  const result = await run(
    await build({ types, access: () => null }),
    `mutation { it ${selection} }`,
  );
  expect([result.errors[0].extensions.code, resolve.mock.calls]).toEqual(["UNAUTHENTICATED", []]);
});

test("look-ahead asks only for what is selected of the value", async () => {
  let selected;
  const Item = describeItem().field("size", id);
  const resolve = (_root, _args, _context, info) => ((selected = S.selectionOf(info)), { id: 1 });
  await run(await build({ types: [fieldOf(Item, resolve)] }), `{ it ${selection} }`);
  expect(selected).toEqual({ properties: ["id"], relations: {} });
});

test.each([[{}], [{ plugins: [{}] }]])(
  "a value has its type's cache hint, and an error only its own, with %j",
  async (options) => {
    const Item = describeItem().cacheControl({ maxAge: 60, scope: "PRIVATE" });
    const query = fieldOf(Item, (_, { at }) => orThrow(outcomes()[at]), { args: { at: id } });
    const subgraph = await build({
      types: [query, S.describeObject(NotFound).cacheControl({ maxAge: 5 })],
    });
    const server = await serveSubgraph(subgraph, { port: 0, host: "127.0.0.1", ...options });
    const headerOf = async (at) => {
      const body = JSON.stringify({ query: `{ it(at: ${at}) ${selection} }` });
      const response = await fetch(server.url, {
        method: "POST",
        body,
        headers: { "content-type": "application/json" },
      });
      return response.headers.get("cache-control");
    };
    try {
      expect([await headerOf(0), await headerOf(1), await headerOf(2)]).toEqual([
        "max-age=60, private",
        "max-age=5, private",
        "no-store",
      ]);
    } finally {
      await server.stop();
    }
  },
);

test("an event of a subscription may be an error", async () => {
  const events = async function* () {
    yield* outcomes();
  };
  const { schema } = await build({
    types: [fieldOf(describeItem(), orThrow, { subscribe: events }, S.describeSubscription())],
  });
  const got = [];
  for await (const { data } of await subscribe({
    schema,
    document: parse(`subscription { it ${selection} }`),
  }))
    got.push(data.it);
  expect(got).toEqual(expected);
});

test("two subgraphs may have the same error types", async () => {
  const subgraphOf = (name) => {
    const Result = S.describeResult(S.describeObject(name).field("id", id), {
      errors: [Locked, S.InputError],
    });
    return S.buildSubgraph({
      name,
      types: [
        S.describeQuery().field(`get${name}`, {
          type: () => Result,
          resolve: fail(new Locked(name)),
        }),
      ],
    });
  };
  const graph = await testSupergraph([await subgraphOf("A"), await subgraphOf("B")]);
  expect(
    await graph.execute("{ getA { ... on Locked { owner } } getB { ... on Locked { owner } } }"),
  ).toEqual({ data: { getA: { owner: "A" }, getB: { owner: "B" } } });
  await graph.stop();
});

test("mistakes are refused", async () => {
  const Item = describeItem();
  for (const wrong of [[Error], [class {}], [undefined], NotFound])
    expect(() => S.describeResult(Item, { errors: wrong })).toThrow(/classes that extend Error/);
  expect(() => S.describeResult(Item, {})).toThrow(/needs the option "errors"/);
  expect(() => S.describeResult([Item], { errors })).toThrow(/got a list. Make it a field/);
  expect(() =>
    S.describeResult(S.describeConnection(Item, { cursor: { id: "int" } }), { errors }),
  ).toThrow(/got a connection/);
  expect(
    await codesOf({ types: [fieldOf(S.describeInterface("Node").field("id", id), () => null)] }),
  ).toContain("TYPE_UNKNOWN");
});

test("the guide's example", async () => {
  const place = async (quantity) =>
    (
      await run(
        await orders,
        `mutation { placeOrder(quantity: ${quantity}) { __typename ... on OutOfStock { message available } } }`,
        { stock: 2 },
      )
    ).data.placeOrder;
  expect([await place(2), await place(3), await place(0)]).toEqual([
    { __typename: "Order" },
    { __typename: "OutOfStock", message: "Only 2 are left.", available: 2 },
    { __typename: "InputError" },
  ]);
  expect((await orders).sdl).toContain("union OrderResult = Order | OutOfStock | InputError");
});
