import { parse, subscribe } from "graphql";
import {
  describeEnum,
  describeInterface,
  describeObject,
  describeQuery,
  describeSubscription,
} from "subgraft";
import { ID } from "type-graphql";
import { build, entities, run } from "../support/subgraphs";

const open = (options = {}) => ({
  type: () => String,
  nullable: true,
  resolve: () => "value",
  ...options,
});
const access = async ({ grants }) => grants;
const outcomeOf = ({ errors }) =>
  errors?.[0]?.extensions?.code ?? errors?.[0]?.message ?? "allowed";

test.each([
  [{ authenticated: true }, null, "UNAUTHENTICATED"],
  [{ authenticated: true }, undefined, "UNAUTHENTICATED"],
  [{ authenticated: true }, {}, "allowed"],
  [{ requiresScopes: [["a", "b"], ["c"]] }, null, "UNAUTHENTICATED"],
  [{ requiresScopes: [["a", "b"], ["c"]] }, { scopes: ["a"] }, "FORBIDDEN"],
  [{ requiresScopes: [["a", "b"], ["c"]] }, { scopes: ["b", "a"] }, "allowed"],
  [{ requiresScopes: [["a", "b"], ["c"]] }, { scopes: new Set(["c"]) }, "allowed"],
  [{ requiresScopes: [["a"]] }, { policies: ["a"] }, "FORBIDDEN"],
  [{ requiresScopes: [["a"]], policy: [["p"]] }, { scopes: ["a"] }, "FORBIDDEN"],
  [{ requiresScopes: [["a"]], policy: [["p"]] }, { scopes: ["a"], policies: ["p"] }, "allowed"],
  [{ requiresScopes: [["a"]] }, { scopes: "admin" }, expect.stringContaining("as a list or a Set")],
  [{ authenticated: true }, false, expect.stringContaining("but gave a boolean")],
])("%j for the grants %j is %s", async (options, grants, expected) => {
  const result = await run(
    await build({ types: [describeQuery().field("a", open(options))], access }),
    "{ a }",
    { grants },
  );
  expect(outcomeOf(result)).toEqual(expected);
  expect(result.data.a).toBe(expected === "allowed" ? "value" : null);
});

test("a guarded type is refused by every way to it, before its reference resolver runs", async () => {
  const row = { __typename: "Secret", id: 1 };
  const find = jest.fn(() => row);
  const node = describeInterface("Node")
    .key("id")
    .field("id", { type: () => ID })
    .resolveReference(() => row);
  const secret = describeObject("Secret")
    .implements(() => node)
    .authenticated()
    .resolveReference(find);
  const level = describeEnum("Level").value("value").authenticated();
  const query = describeQuery()
    .field("secrets", open({ type: () => [secret], resolve: () => [row] }))
    .field("node", open({ type: () => node, resolve: () => row }))
    .field("level", open({ type: () => level }));
  const subgraph = await build({ types: [query], access });
  const outcomes = async (context) =>
    [
      ...(await Promise.all(
        ["{ secrets { id } }", "{ node { __typename } }", "{ level }"].map((source) =>
          run(subgraph, source, context),
        ),
      )),
      ...(await Promise.all(
        ["Secret", "Node"].map((__typename) =>
          entities(subgraph, [{ __typename, id: 1 }], "__typename", context),
        ),
      )),
    ].map(outcomeOf);
  expect(await outcomes({})).toEqual(Array(5).fill("UNAUTHENTICATED"));
  expect(find).not.toHaveBeenCalled();
  expect(await outcomes({ grants: {} })).toEqual(Array(5).fill("allowed"));
});

test("a guard on Query covers its fields, and leaves _service to the gateway", async () => {
  const subgraph = await build({
    types: [describeQuery().authenticated().field("a", open())],
    access,
  });
  expect([
    outcomeOf(await run(subgraph, "{ a }")),
    outcomeOf(await run(subgraph, "{ _service { sdl } }")),
  ]).toEqual(["UNAUTHENTICATED", "allowed"]);
});

test("grants are asked for once in an operation, and afresh for each event of a subscription", async () => {
  const ask = jest.fn(({ grants }) => grants);
  const ticks = describeSubscription().field("tick", {
    type: () => String,
    nullable: true,
    authenticated: true,
    async *subscribe() {
      yield* ["1", "2"];
    },
  });
  const subgraph = await build({
    types: [describeQuery().field("a", open({ authenticated: true })), ticks],
    access: ask,
  });
  await run(subgraph, "{ a b: a c: a }", { grants: {} });
  expect(ask).toHaveBeenCalledTimes(1);

  const start = (contextValue) =>
    subscribe({ schema: subgraph.schema, document: parse("subscription { tick }"), contextValue });
  expect(outcomeOf(await start({}))).toBe("UNAUTHENTICATED");
  const context = { grants: {} };
  const events = await start(context);
  expect((await events.next()).value).toEqual({ data: { tick: "1" } });
  context.grants = null;
  expect(outcomeOf((await events.next()).value)).toBe("UNAUTHENTICATED");
});

test("an access function that throws lets nothing out, and access: gateway checks nothing", async () => {
  const types = [describeQuery().field("a", open({ authenticated: true }))];
  const failing = await build({ types, access: () => Promise.reject(new Error("down")) });
  expect(await run(failing, "{ a b: a }")).toMatchObject({
    data: { a: null, b: null },
    errors: [{ message: "down" }, { message: "down" }],
  });
  expect(await run(await build({ types, access: "gateway" }), "{ a }")).toEqual({
    data: { a: "value" },
  });
});
