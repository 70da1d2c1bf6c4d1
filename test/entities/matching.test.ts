import fc from "fast-check";
import { GraphQLScalarType } from "graphql";
import * as S from "subgraft";
import * as T from "type-graphql";
import { build, entities, run } from "../support/subgraphs";

const text = { type: () => String };
const prefixed = (stored) => `u${stored}`;

function described(options, find, batch) {
  const User = S.describeObject("User")
    .key("id")
    .field("id", { type: () => T.ID, ...options })
    .field("name", text)
    .resolveReference(find, { batch });
  return { User, types: [User] };
}

function decorated(User, find, batch, resolvers = []) {
  T.Field(() => String)(User.prototype, "name");
  User.find = find;
  S.ReferenceResolver({ batch })(User, "find", {});
  S.Key("id")(User);
  T.ObjectType("User")(User);
  return { User, types: [User], resolvers };
}

const scalar = (config) => {
  const type = new GraphQLScalarType({ name: "Code", ...config });
  return { type: () => type };
};

/** Each turns the row { id, no, name } into a key in its own way. */
const ways = {
  "a renamed property": (...rest) => described({ property: "no" }, ...rest),
  "a descriptor's resolver": (...rest) => described({ resolve: (row) => row.id + 1 }, ...rest),
  "an asynchronous resolver that reads the context and info": (...rest) =>
    described(
      {
        resolve: async (row, _, { prefix }, info) =>
          `${prefix}${info.parentType}.${info.fieldName}${row.id}`,
      },
      ...rest,
    ),
  "a scalar that parses": (...rest) =>
    described(scalar({ serialize: prefixed, parseValue: (it) => Number(it.slice(1)) }), ...rest),
  "a scalar that only serializes": (...rest) => described(scalar({ serialize: prefixed }), ...rest),
  "a scalar that only serializes objects": (...rest) =>
    described({ property: "box", ...scalar({ serialize: (it) => `#${it.no}` }) }, ...rest),
  "a scalar that sends objects": (...rest) =>
    described(scalar({ serialize: (no) => ({ no }), parseValue: ({ no }) => no }), ...rest),
  "the field's middleware": (...rest) =>
    described({ middleware: [async (_, next) => prefixed(await next())] }, ...rest),
  "global middleware": (...rest) => ({
    ...described({}, ...rest),
    globalMiddlewares: [
      async ({ info }, next) => (info.fieldName === "id" ? prefixed(await next()) : next()),
    ],
  }),
  "a getter"(...rest) {
    class User {
      @T.Field(() => T.ID, { name: "id" }) get code() {
        return prefixed(this["no"]);
      }
    }
    return decorated(User, ...rest);
  },
  "a method with parameters"(...rest) {
    class User {
      @T.Field(() => T.ID, { name: "id" }) code(@T.Ctx("prefix") prefix) {
        return prefix + this["no"];
      }
    }
    return decorated(User, ...rest);
  },
  "a field resolver"(find, batch) {
    class User {
      @T.Field(() => T.ID) id;
    }
    @T.Resolver(() => User)
    class Users {
      @T.FieldResolver(() => T.ID) id(@T.Root() row) {
        return row.id + 1;
      }
    }
    return decorated(User, find, batch, [Users]);
  },
};

const stored = [1, 2, 3, 4].map((id) => ({ id, no: id * 10, box: { no: id }, name: `n${id}` }));
const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 1 });

describe.each(Object.entries(ways))("a key made by %s", (_, declare) => {
  /** What an ordinary query gives for each row is the key that a gateway would send back. */
  async function prepare(batch) {
    const { User, types, ...options } = declare((_references, { rows }) => rows, batch);
    const query = S.describeQuery().field("all", { type: () => [User], resolve: () => stored });
    const subgraph = await build({ types: [...types, query], ...options });
    const { all } = (await run(subgraph, "{ all { __typename id } }", { prefix: "p" })).data;
    return (asked, returned) =>
      entities(
        subgraph,
        asked.map((at) => all[at]),
        "... on User { name }",
        {
          prefix: "p",
          rows: returned.map((at) => stored[at]),
        },
      );
  }
  const named = (at) => ({ name: stored[at].name });

  test("matches each row with the reference that it would be sent as", async () => {
    const ask = await prepare(true);
    await fc.assert(
      fc.asyncProperty(order, order, async (asked, returned) => {
        expect(await ask(asked, returned)).toEqual({
          rows: asked.map((at) => (returned.includes(at) ? named(at) : null)),
          errors: [],
        });
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  test("makes an ordered batch in another order an error", async () => {
    const ask = await prepare("ordered");
    expect(await ask([2, 0, 1], [2, 0, 1])).toEqual({ rows: [2, 0, 1].map(named), errors: [] });
    const { rows, errors } = await ask([2, 0, 1], [0, 1, 2]);
    expect(rows).toEqual([null, null, null]);
    expect(errors[0].message).toMatch(/the row at index 0 has the key "id" of another reference/);
  });
});

async function names(options, batch, keys, rows, more = {}) {
  const { types } = described(options, () => rows, batch);
  const all = keys.map((id) => ({ __typename: "User", id }));
  const result = await entities(await build({ types, ...more }), all, "... on User { name }");
  return [result.rows.map((row) => row?.name ?? null), result.errors.length];
}
const [a, b] = [
  { id: 1, name: "a" },
  { id: 2, name: "b" },
];

test.each([
  ["rows with ids of their own", [2, 3], () => [a, b], [["a", "b"], 0]],
  ["a row with an id of its own, and none", [1, 2], () => [b, null], [["b", null], 0]],
  ["promises in another order", [1, 2], () => [b, a].map(async (it) => it), [[null, null], 2]],
  ["rows without keys", [1, 2], () => [{ name: "x" }, { name: "y" }], [["x", "y"], 0]],
  ["one row that stands in for another", [1, 2], () => [b, b], [["b", "b"], 0]],
  ["rows that have moved to other keys", [7, 8], () => [a, b], [["a", "b"], 0]],
])("an ordered batch of %s", async (_, keys, rows, expected) => {
  expect(await names({}, "ordered", keys, rows())).toEqual(expected);
});

test("guards on a key field do not keep rows from being matched", async () => {
  const refuse = () => Promise.reject(new Error("no"));
  const options = { authorized: true, middleware: [refuse], resolve: (row) => row.id };
  expect(await names(options, true, [2, 9], [a, b], { authChecker: () => false })).toEqual([
    ["b", null],
    0,
  ]);
});

test("a key resolver that fails is an error, not a missing entity", async () => {
  const resolve = async (row) => (row === a ? Promise.reject(new Error("no")) : row.id);
  expect(await names({ resolve }, true, [1, 2], [a, b])).toEqual([[null, "b"], 1]);
});

test("a function in a row, a promised row and a scalar that changes case are matched", async () => {
  const rows = [{ id: () => 1, name: "a" }, Promise.resolve(b)];
  expect(await names({}, true, [2, 1], rows)).toEqual([["b", "a"], 0]);
  const lower = scalar({ serialize: (it) => it.toLowerCase() });
  expect(await names(lower, true, ["Ab"], [{ id: "aB", name: "a" }])).toEqual([["a"], 0]);
});

test("a row that lacks a nullable key field matches null, and is an error otherwise", async () => {
  const options = { nullable: true };
  expect(await names(options, true, [null, 2], [b, { name: "x" }])).toEqual([["x", "b"], 0]);
  expect(await names(options, true, [1, 2], [b, { name: "x" }])).toEqual([[null, "b"], 1]);
});

test("an interface's batch reads each row's key as the row's own type does", async () => {
  const rows = [
    { __typename: "Book", isbn: 1 },
    { __typename: "Film", no: 1 },
  ];
  const Media = S.describeInterface("Media")
    .key("id")
    .field("id", text)
    .resolveReference(() => rows, { batch: true });
  const implementing = (name, options) =>
    S.describeObject(name)
      .implements(() => Media)
      .field("id", { ...text, ...options });
  const subgraph = await build({
    types: [
      implementing("Book", { resolve: (row) => `b${row.isbn}` }),
      implementing("Film", { property: "no" }),
    ],
  });
  const all = [
    ["Media", "1"],
    ["Media", "b1"],
    ["Book", "b1"],
    ["Book", "bundefined"],
  ];
  expect(
    await entities(
      subgraph,
      all.map(([__typename, id]) => ({ __typename, id })),
      "__typename",
    ),
  ).toEqual({
    rows: [{ __typename: "Film" }, { __typename: "Book" }, { __typename: "Book" }, null],
    errors: [],
  });
});

test("a list from a resolver without batch points to the option", async () => {
  const subgraph = await build({ types: described({}, () => [a], false).types });
  const { errors } = await entities(subgraph, [{ __typename: "User", id: 1 }], "__typename");
  expect(errors[0].message).toMatch(/returned a list\. .* \{ batch: true \}/);
});
