import { graphql, GraphQLError } from "graphql";
import { describeQuery, describeUnion } from "subgraft";
import { Float, ID, Int } from "type-graphql";
import { styles } from "../support/styles";
import { build, entities, entitiesQuery, run } from "../support/subgraphs";

const id = { type: () => ID };
const text = { type: () => String, nullable: true };
const user = (key) => ({ __typename: "User", id: key });
const indexesOf = (errors) => errors.map(({ path }) => path).sort();

describe.each(styles)("entities written with %s", (_, declare) => {
  const users = (resolve, options = {}) =>
    build({
      types: [
        declare("User", {
          keys: ["id"],
          fields: { id, name: text },
          resolvers: [[resolve, options]],
        }),
      ],
    });
  const ids = async (subgraph, keys) => {
    const { rows, errors } = await entities(await subgraph, keys.map(user), "... on User { id }");
    return { ids: rows.map((row) => row?.id ?? null), errors };
  };

  test("a reference is decoded, and a value that does not parse fails its own entry", async () => {
    const find = jest.fn((reference) => reference);
    const Event = declare("Event", {
      keys: ["id at"],
      fields: { id, at: { type: () => Date, property: "startsAt" } },
      resolvers: [[find]],
    });
    const all = ["2026-01-02T03:04:05Z", "secret-soon"].map((at) => ({
      __typename: "Event",
      id: 7,
      at,
    }));
    const { rows, errors } = await entities(
      await build({ types: [Event] }),
      all,
      "... on Event { at }",
    );
    expect(find.mock.calls.map(([reference]) => reference)).toEqual([
      { __typename: "Event", id: "7", startsAt: new Date("2026-01-02T03:04:05Z") },
    ]);
    expect(rows).toEqual([{ at: "2026-01-02T03:04:05.000Z" }, null]);
    expect(errors).toMatchObject([
      { path: ["_entities", 1], message: expect.stringMatching(/valid DateTimeISO for Event.at/) },
    ]);
    expect(errors[0].message).not.toContain("secret");
  });

  test("malformed representations say what was expected, and cost only themselves", async () => {
    const all = [
      { __typename: "User" },
      { __typename: "Nope" },
      5,
      user(1),
      {},
      { __typename: "constructor" },
      user({ $ne: 1 }),
    ];
    const { rows, errors } = await entities(await users((it) => it), all, "... on User { id }");
    expect(rows).toEqual([null, null, null, { id: "1" }, null, null, null]);
    expect(errors.map(({ message }) => message)).toEqual([
      'Expected a representation of User to have the fields of the key "id".',
      'Expected __typename to name an entity that this subgraph resolves, but got "Nope". It resolves User.',
      "Expected a representation to be an object with a __typename, but got a number.",
      "Expected __typename to name an entity that this subgraph resolves, but got undefined.",
      'Expected __typename to name an entity that this subgraph resolves, but got "constructor". It resolves User.',
      "Expected a valid ID for User.id in the representation, but got an object.",
    ]);
    expect(new Set(errors.map(({ extensions }) => extensions.code))).toEqual(
      new Set(["BAD_USER_INPUT"]),
    );
  });

  test.each(
    [
      [
        "throws",
        (it) => {
          if (it.id === "b") throw new Error("no");
          return it;
        },
      ],
      [
        "throws text",
        (it) => {
          if (it.id === "b") throw "no";
          return it;
        },
      ],
      ["rejects", async (it) => (it.id === "b" ? Promise.reject(new Error("no")) : it)],
      [
        "is an Error in an ordered batch",
        (all) => all.map((it) => (it.id === "b" ? new Error("no") : it)),
        { batch: "ordered" },
      ],
      [
        "rejects in an ordered batch",
        (all) => all.map(async (it) => (it.id === "b" ? Promise.reject(new Error("no")) : it)),
        { batch: "ordered" },
      ],
    ].map(([name, resolve, options = {}]) => [name, resolve, options]),
  )("an entry that %s costs only itself", async (_, resolve, options) => {
    expect(await ids(users(resolve, options), ["a", "b", "c"])).toMatchObject({
      ids: ["a", null, "c"],
      errors: [{ message: "no", path: ["_entities", 1] }],
    });
  });

  test("a GraphQLError keeps its message, extensions and identity", async () => {
    const thrown = new GraphQLError("gone", { extensions: { code: "GONE" } });
    const { schema } = await users(() => {
      throw thrown;
    });
    const { errors } = await graphql({
      schema,
      source: entitiesQuery("__typename"),
      variableValues: { all: [user(1)] },
    });
    expect(errors).toMatchObject([{ message: "gone", extensions: { code: "GONE" } }]);
    expect(errors[0].originalError).toBe(thrown);
  });

  test("null and undefined mean not found, and anything else that is no object is an error", async () => {
    const answers = { a: null, b: undefined, c: "text", d: [{ id: "d" }] };
    const result = await ids(
      users(({ id }) => answers[id]),
      Object.keys(answers),
    );
    expect(result.ids).toEqual([null, null, null, null]);
    expect(indexesOf(result.errors)).toEqual([
      ["_entities", 2],
      ["_entities", 3],
    ]);
  });

  test("a batch is called once without duplicates, and its rows are matched by key", async () => {
    const seen = [];
    const find = (all) => (
      seen.push(all.map((it) => it.id)),
      all.reverse(),
      [{ id: 1 }, null, { id: 3 }, { id: 4 }]
    );
    expect(await ids(users(find, { batch: true }), [3, 1, 9, 3])).toEqual({
      ids: ["3", "1", null, "3"],
      errors: [],
    });
    expect(seen).toEqual([["3", "1", "9"]]);
  });

  test("compound keys cannot run into each other, and dates match by their instant", async () => {
    const at = "2026-01-01T00:00:00Z";
    const rows = [
      ["a", "b,c"],
      ["a,b", "c"],
    ].map(([x, y]) => ({ x, y, at: new Date(at), name: `${x}|${y}` }));
    const Cell = declare("Cell", {
      keys: ["x y at"],
      fields: { x: text, y: text, at: { type: () => Date }, name: text },
      resolvers: [[() => rows, { batch: true }]],
    });
    const all = rows
      .toReversed()
      .map(({ x, y }) => ({ __typename: "Cell", x, y, at: "2026-01-01T01:00:00+01:00" }));
    expect(
      (await entities(await build({ types: [Cell] }), all, "... on Cell { name }")).rows,
    ).toEqual([{ name: "a,b|c" }, { name: "a|b,c" }]);
  });

  test.each([
    ["too few ordered rows", () => [{ id: 2 }], "ordered", [null, null], /1 rows for 2 references/],
    [
      "no list",
      () => ({ id: 1 }),
      true,
      [null, null],
      /must return a list, but it returned an object/,
    ],
    [
      "a row without its key",
      () => [{ id: 1 }, { name: "b" }],
      true,
      ["1", null],
      /key "id" cannot be read/,
    ],
    [
      "two rows for one key",
      () => [{ id: 1 }, { id: 2 }, { id: "2" }],
      true,
      ["1", null],
      /two rows/,
    ],
    ["a rejection", () => Promise.reject(new Error("down")), true, [null, null], /down/],
  ])("a batch that gives %s misplaces no row", async (_, find, batch, expected, message) => {
    const result = await ids(users(find, { batch }), [1, 2]);
    expect(result.ids).toEqual(expected);
    expect(result.errors.map((error) => error.message)).toEqual(
      expected.filter((it) => !it).map(() => expect.stringMatching(message)),
    );
  });

  test("a rejection is not left unhandled while another type's batch is awaited", async () => {
    const slow = declare("Slow", {
      keys: ["id"],
      fields: { id },
      resolvers: [[(all) => new Promise((done) => setTimeout(done, 5, all)), { batch: true }]],
    });
    const failing = declare("User", {
      keys: ["id"],
      fields: { id },
      resolvers: [[() => Promise.reject(new Error("no"))]],
    });
    const { rows, errors } = await entities(
      await build({ types: [slow, failing] }),
      [user(1), { __typename: "Slow", id: 1 }],
      "__typename",
    );
    expect([rows, indexesOf(errors)]).toEqual([[null, { __typename: "Slow" }], [["_entities", 0]]]);
  });

  class Cached {
    id = "1";
    weight = 99;
    #rate = 10;
    get rate() {
      return this.#rate;
    }
  }

  describe.each([
    ["a frozen plain row", () => Object.freeze({ id: "1", weight: 99, rate: 10 })],
    [
      "a row with a getter",
      () => ({
        id: "1",
        weight: 99,
        get rate() {
          return 10;
        },
      }),
    ],
    [
      "a row without a prototype",
      () => Object.assign(Object.create(null), { id: "1", weight: 99, rate: 10 }),
    ],
  ])("@requires, where the resolver returns %s", (_, makeRow) => {
    test.each([false, true, "ordered"])(
      "delivers each entry's values, with batch: %s",
      async (batch) => {
        const row = makeRow();
        const Product = declare("Product", {
          keys: ["id"],
          fields: {
            id,
            rate: { type: () => Int },
            weight: { type: () => Float, external: true },
            cost: { type: () => Float, requires: "weight", resolve: (it) => it.weight * it.rate },
          },
          resolvers: [[(given) => (batch ? given.map(() => row) : row), { batch }]],
        });
        const all = [3, 4].map((weight) => ({ __typename: "Product", id: 1, weight }));
        expect(
          await entities(await build({ types: [Product] }), all, "... on Product { rate cost }"),
        ).toEqual({
          rows: [
            { rate: 10, cost: 30 },
            { rate: 10, cost: 40 },
          ],
          errors: [],
        });
        expect({ ...row }).toEqual({ id: "1", weight: 99, rate: 10 });
      },
    );
  });

  test("a row with private state still serves its fields beside required ones", async () => {
    const Product = declare("Product", {
      keys: ["id"],
      fields: {
        id,
        rate: { type: () => Int },
        weight: { type: () => Float, external: true },
        cost: { type: () => Float, requires: "weight", resolve: (it) => it.weight },
      },
      resolvers: [[() => Object.freeze(new Cached())]],
    });
    const { rows } = await entities(
      await build({ types: [Product] }),
      [{ __typename: "Product", id: 1, weight: 3 }],
      "... on Product { rate cost }",
    );
    expect(rows).toEqual([{ rate: 10, cost: 3 }]);
  });

  test("nested required values join the row's own, through lists and fragments", async () => {
    const Part = declare("Part", {
      fields: { local: text, size: { type: () => Int, external: true } },
    });
    const Book = declare("Book", { fields: { pages: { type: () => Int, property: "pageCount" } } });
    const Item = describeUnion("Item").members(() => [Book]);
    const Box = declare("Box", {
      keys: ["id"],
      fields: {
        id,
        parts: { type: () => [Part] },
        item: { type: () => Item, external: true },
        summary: {
          type: () => String,
          requires: "parts { size } item { ... on Book { pages } }",
          resolve: ({ parts, item }) =>
            `${parts.map((it) => it.local + it.size)} ${item.__typename} ${item.pageCount}`,
        },
      },
      resolvers: [[() => ({ parts: [{ local: "a", size: 0 }, { local: "b" }] })]],
    });
    const box = {
      __typename: "Box",
      id: 1,
      parts: [{ size: 1 }, { size: 2 }],
      item: { __typename: "Book", pages: 5 },
    };
    expect(await entities(await build({ types: [Box] }), [box], "... on Box { summary }")).toEqual({
      rows: [{ summary: "a1,b2 Book 5" }],
      errors: [],
    });
  });

  test("an entity without a resolver is filled from its key and required fields, and nothing else", async () => {
    const User = declare("User", {
      keys: ["id"],
      fields: {
        id,
        role: text,
        karma: { type: () => Int, external: true },
        rank: { type: () => Int, requires: "karma", resolve: (it) => it.karma + 1 },
      },
    });
    const { rows } = await entities(
      await build({ types: [User] }),
      [{ ...user(1), karma: 2, role: "admin" }],
      "... on User { id rank role }",
    );
    expect(rows).toEqual([{ id: "1", rank: 3, role: null }]);
  });

  test("one object can serve as two types, and a union takes { __typename, id }", async () => {
    const row = Object.freeze({ id: 1 });
    const [Book, Film] = ["Book", "Film"].map((name) =>
      declare(name, { keys: ["id"], fields: { id }, resolvers: [[() => row]] }),
    );
    const Media = describeUnion("Media").members(() => [Book, Film]);
    const subgraph = await build({
      types: [
        describeQuery().field("media", {
          type: () => Media,
          resolve: () => ({ __typename: "Book", id: 2 }),
        }),
      ],
    });
    const all = ["Book", "Film", "Book"].map((__typename) => ({ __typename, id: 1 }));
    expect((await entities(subgraph, all, "__typename ... on Film { id }")).rows).toEqual([
      { __typename: "Book" },
      { __typename: "Film", id: "1" },
      { __typename: "Book" },
    ]);
    expect(await run(subgraph, "{ media { ... on Book { id } } }")).toEqual({
      data: { media: { id: "2" } },
    });
  });

  test("keys that are not resolvable are printed so, and stay out of _Entity", async () => {
    const off = { resolvable: false };
    const Stub = declare("Stub", {
      keys: [
        ["id", off],
        ["name", off],
      ],
      fields: { id, name: text },
    });
    const { sdl, schema } = await build({
      types: [Stub, declare("User", { keys: ["id"], fields: { id } })],
    });
    expect(sdl).toContain(
      'type Stub @key(fields: "id", resolvable: false) @key(fields: "name", resolvable: false) {',
    );
    expect(schema.getType("_Entity").getTypes().map(String)).toEqual(["User"]);
    expect((await build({ types: [Stub] })).schema.getType("_Entity")).toBeUndefined();
  });

  test("an entity interface answers with concrete types, and an interface object under its own name", async () => {
    const rows = { 1: { __typename: "Book", id: 1 }, 2: { __typename: "Film", id: 2 } };
    const Media = declare("Media", {
      kind: "interface",
      keys: ["id"],
      fields: { id },
      resolvers: [[async (it) => rows[it.id]]],
    });
    const implementations = ["Book", "Film"].map((name) =>
      declare(name, { fields: {}, interfaces: [Media] }),
    );
    const owner = await build({ types: [Media, ...implementations] });
    expect(owner.sdl).toContain('type Book implements Media @key(fields: "id")');
    const media = [1, 2, 3].map((key) => ({ __typename: "Media", id: key }));
    expect(await entities(owner, media, "__typename")).toEqual({
      rows: [{ __typename: "Book" }, { __typename: "Film" }, null],
      errors: [],
    });
    const books = [1, 2].map((key) => ({ __typename: "Book", id: key }));
    expect((await entities(owner, books, "__typename")).rows).toEqual([
      { __typename: "Book" },
      null,
    ]);

    const other = await build({
      types: [
        declare("Media", {
          interfaceObject: true,
          keys: ["id"],
          fields: { id, stars: { type: () => Int, resolve: () => 5 } },
        }),
      ],
    });
    expect(
      (await entities(other, media.slice(0, 1), "__typename ... on Media { stars }")).rows,
    ).toEqual([{ __typename: "Media", stars: 5 }]);
  });
});
