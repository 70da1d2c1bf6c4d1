import * as S from "subgraft";
import { composeSupergraph } from "subgraft/supergraph";
import * as T from "type-graphql";
import { Dice } from "../execution/dice";
import { build, run } from "../support/subgraphs";
import { runOn, tierNames } from "./tiers";

@T.ObjectType("Note")
class NoteRow {
  @T.Field(() => T.Int) id;
}
const Notes = S.describeConnection(NoteRow, {
  cursor: { id: "int" },
  maxPageSize: 6,
  defaultPageSize: 3,
  backward: true,
}).field("owner", { type: () => T.Int, resolve: ({ parent }) => (parent as Owner).id });

const notes = Array.from({ length: 12 }, (_, id) => ({ id, ownerId: id % 3 === 0 ? 1 : 2 }));

function select(ownerId, { after, before, backward, limit }) {
  const rows = notes.filter(
    (it) => it.ownerId === ownerId && it.id > (after?.id ?? -1) && it.id < (before?.id ?? 99),
  );
  return (backward ? rows.reverse() : rows).slice(0, limit);
}

@T.ObjectType()
class Owner {
  @T.Field(() => T.Int) id;
  @T.Field(() => Notes) method(@S.PageArgs() page) {
    return select(this.id, page);
  }
}

@T.Resolver(() => Owner)
class Owners {
  @T.Query(() => [Owner]) owners() {
    return [1, 2, 3].map((id) => ({ id }));
  }
  @S.BatchResolver(() => Notes, { match: "ownerId" })
  batch(@S.Roots("id") ids, @S.PageArgs() page) {
    return ids.flatMap((id) => select(id, page));
  }
}

const described = S.describeObject(Owner).field("described", {
  type: () => Notes,
  args: { wanted: Notes.page },
  resolve: async ({ id }, { wanted }) => select(id, wanted as never),
});
const subgraph = build({ resolvers: [Owners], types: [described], nullableByDefault: true });

const operation = (field) => `query ($first: Int, $after: String, $last: Int, $before: String) {
  owners { it: ${field}(first: $first, after: $after, last: $last, before: $before) {
    owner nodes { id } edges { cursor node { id } }
    pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
  } }
}`;

test.each(tierNames)("pages are those of Relay's algorithm, on %s", async (tier) => {
  const cursors = [];
  for (const args of [{ first: 6 }, { last: 6 }]) {
    const { data } = await run(await subgraph, operation("batch"), {}, args);
    for (const { cursor, node } of data.owners.flatMap(({ it }) => it.edges))
      cursors[node.id] = cursor;
  }
  const dice = new Dice("pages");
  for (let index = 0; index < 60; index++) {
    const [after, before] = [0, 1].map(() => (dice.chance(50) ? dice.below(12) : undefined));
    const [end, size] = [dice.pick(["first", "last"]), dice.below(7)];
    const args = { [end]: size, after: cursors[after] ?? null, before: cursors[before] };
    const field = dice.pick(["batch", "method", "described"]);
    const { data } = await runOn(tier, await subgraph, operation(field), args);
    expect(data.owners.map(({ it }) => it)).toEqual(
      [1, 2, 3].map((owner) => {
        const all = notes.filter(
          ({ id, ownerId }) => ownerId === owner && !(id <= after || id >= before),
        );
        const ids = (
          end === "first" ? all.slice(0, size) : all.slice(Math.max(0, all.length - size))
        ).map(({ id }) => id);
        return {
          owner,
          nodes: ids.map((id) => ({ id })),
          edges: ids.map((id) => ({ cursor: cursors[id], node: { id } })),
          pageInfo: {
            hasNextPage: end === "first" ? all.length > size : before !== undefined,
            hasPreviousPage: end === "last" ? all.length > size : after !== undefined,
            startCursor: cursors[ids[0]] ?? null,
            endCursor: cursors[ids.at(-1)] ?? null,
          },
        };
      }),
    );
  }
});

test("the default size applies, and a wrong one is the client's error", async () => {
  const ask = async (args) => run(await subgraph, operation("batch"), {}, args);
  expect((await ask({})).data.owners[1].it.nodes).toHaveLength(3);
  for (const args of [{ first: 7 }, { first: -1 }, { last: 7 }, { first: 1, last: 1 }])
    expect((await ask(args)).errors[0].extensions.code).toBe("BAD_USER_INPUT");
});

describe.each([
  ["int", 7, [2 ** 31, 1.5, "7"]],
  ["bigint", "9007199254740993", ["9223372036854775808", "1e3", 7]],
  ["float", 0.1, ["0.1"]],
  ["string", "é 😀 '", ["a\0", "\ud800", 7]],
  ["decimal", "1.000000000000000000001", ["1e400", "NaN", 7]],
  ["timestamp", "2026-01-01 00:00:00.000001+00", ["2026-02-30", "2026-01-01 25:00", "now", 7]],
  ["uuid", "123e4567-e89b-12d3-a456-426614174000", ["123"]],
  [
    "date",
    new Date(5),
    ["2026-02-30T00:00:00.000Z", "0000-01-01T00:00:00.000Z", "+275760-09-13T00:00:00.000Z", 5],
  ],
] as const)("a cursor of the kind %s", (kind, value, wrongValues) => {
  const resolve = jest.fn((_root, _args): unknown[] => [{ key: value }]);
  const query = S.describeQuery();
  for (const name of ["One", "Other"]) {
    const type = S.describeConnection(NoteRow, { name, cursor: { key: kind } });
    query.field(name, { type: () => type, args: { page: type.page }, resolve });
  }
  const built = build({ types: [query] });
  const ask = async (field, after = undefined) =>
    run(
      await built,
      `query ($after: String) { it: ${field}(after: $after) { pageInfo { endCursor } } }`,
      {},
      { after },
    );
  const cursorOf = async (field) => (await ask(field)).data.it.pageInfo.endCursor;

  test("comes back as it was", async () => {
    await ask("One", await cursorOf("One"));
    expect(resolve.mock.lastCall[1].page).toEqual({
      limit: 21,
      after: { key: value },
      backward: false,
    });
  });

  test("never reaches the resolver if it is bad", async () => {
    const good = await cursorOf("One");
    const [mark, sent] = JSON.parse(Buffer.from(good, "base64url").toString());
    const forged = [...wrongValues, null, {}, [sent]].map((wrong) => [mark, wrong]);
    const bad = [...forged, [mark], [mark, sent, sent], null, {}].map((it) =>
      Buffer.from(JSON.stringify(it)).toString("base64url"),
    );
    bad.push("", "?", `${good}\0`, good.slice(0, -2), await cursorOf("Other"));
    resolve.mockClear();
    for (const cursor of bad)
      expect((await ask("One", cursor)).errors[0].extensions.code).toBe("BAD_USER_INPUT");
    expect(resolve).not.toHaveBeenCalled();
  });

  test("is not made of a row without the value", async () => {
    resolve.mockReturnValueOnce([{ key: null }]);
    expect((await ask("One")).errors[0].message).toContain(`holds "key" as "${kind}"`);
  });
});

function rootOf(name, node, options = {}) {
  const type = S.describeConnection(node, { cursor: { id: "int" }, ...options });
  return S.describeQuery().field(name, {
    type: () => type,
    args: { page: type.page },
    resolve: () => notes,
  });
}

test("PageInfo composes with other subgraphs', under either federation", async () => {
  const node = (name) => S.describeObject(name).field("id", { type: () => T.Int });
  const sdls = [
    (await subgraph).sdl,
    (await build({ types: [rootOf("a", node("A"))] })).sdl,
    (await build({ types: [rootOf("b", node("B"))], federation: "1" })).sdl,
    `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@shareable"])
     type Query { c: PageInfo } type PageInfo @shareable {
       hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String }`,
  ];
  const { sdl } = await composeSupergraph(
    sdls.map((sdl, index) => ({ name: `s${index}`, sdl, url: "http://127.0.0.1:1" })),
  );
  expect(sdl.match(/type PageInfo[^{]*/)[0].match(/@join__type/g)).toHaveLength(4);
});

test("a subgraph's own PageInfo can serve", async () => {
  const PageInfo = S.describeObject("PageInfo").field("hasNextPage", { type: () => Boolean });
  const built = await build({ types: [rootOf("it", NoteRow, { pageInfo: () => PageInfo })] });
  const { data } = await run(built, "{ it(first: 1) { pageInfo { hasNextPage } } }");
  expect(data.it.pageInfo).toEqual({ hasNextPage: true });
});

test("cursors are withheld from those who may not read the nodes", async () => {
  const Private = S.describeObject("Private")
    .authenticated()
    .field("id", { type: () => T.Int });
  const built = await build({ types: [rootOf("it", Private)], access: () => null });
  const { data, errors } = await run(built, "{ it { pageInfo { endCursor } } }");
  expect([data, errors[0].extensions.code]).toEqual([null, "UNAUTHENTICATED"]);
});
