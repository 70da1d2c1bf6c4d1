// Rows 1 and 3 are the caller's. Jest fails a test during which a rejection goes unhandled.
import { setTimeout as sleep } from "node:timers/promises";
import { mapSchema, MapperKind } from "@graphql-tools/utils";
import { extendSchema, parse, subscribe } from "graphql";
import * as S from "subgraft";
import { composeSupergraph } from "subgraft/supergraph";
import { testSubgraph } from "subgraft/testing";
import * as T from "type-graphql";
import issues from "../../docs/examples/access/issues";
import { runOn, tierNames } from "../relations/tiers";
import { build, codesOf, entities, run } from "../support/subgraphs";

const rows = [1, 2, 3].map((id) => ({ __typename: "Issue", id, mine: id !== 2 }));
const isMine = (all) => all.map((it) => it.mine);
const id = { type: () => T.ID };

function typesOf(decide, options = {}, table = rows) {
  const Node = S.describeInterface("Node").field("id", id);
  const Issue = S.describeObject("Issue")
    .implements(() => Node)
    .key("id")
    .rowGuard(decide, options)
    .resolveReference(() => table, { batch: true });
  const Note = S.describeObject("Note").field("id", id);
  const Hit = S.describeUnion("Hit").members(() => [Issue, Note]);
  const Issues = S.describeConnection(Issue, { cursor: { id: "int" }, backward: true });
  const one = { type: () => Issue, nullable: true };
  const list = { type: () => [Issue], nullable: "items" };
  const Link = S.describeObject("Link")
    .field("joined", one)
    .field("foreign", { ...one, foreignKey: "id" })
    .field("later", { ...one, resolve: async ({ joined }) => joined })
    .batchField("batched", { ...one, roots: "id", match: "id", resolve: () => table });
  const query = S.describeQuery()
    .field("list", { ...list, resolve: () => table })
    .field("promises", { ...list, resolve: () => new Set(table.map(async (it) => it)) })
    .field("grid", {
      type: () => [[Issue]],
      nullable: [false, false, true],
      resolve: () => [table],
    })
    .field("replaced", { ...list, resolve: () => [], middleware: [async () => table] })
    .field("nodes", { ...list, type: () => [Node], resolve: () => table })
    .field("hits", {
      ...list,
      type: () => [Hit],
      resolve: () => [...table, { __typename: "Note", id: 2 }],
    })
    .field("links", {
      type: () => [Link],
      resolve: () => table.map((joined) => ({ id: joined.id, joined })),
    })
    .field("page", {
      type: () => Issues,
      nullable: true,
      args: { page: Issues.page },
      resolve: (_, { page }) => S.pageRows(table, page),
    });
  async function* events() {
    yield* table;
  }
  return [query, S.describeSubscription().field("changed", { ...one, subscribe: events })];
}

const references = `[${rows.map((it) => `{ __typename: "Issue", id: ${it.id} }`)}]`;
const routes = [
  ...["list", "promises", "grid", "replaced", "nodes"].map((it) => [`${it} { id }`, "list"]),
  ["hits { ... on Issue { id } }", "list"],
  ...["joined", "foreign", "later", "batched"].map((it) => [`links { ${it} { id } }`, "one"]),
  [`_entities(representations: ${references}) { ... on Issue { id } }`, "one"],
];
const idsIn = (data) =>
  JSON.stringify(data)
    .match(/null|"\d"/g)
    .map((it) => JSON.parse(it));

describe.each(tierNames)("on %s", (tier) => {
  const ask = async (selection, ...how) =>
    runOn(tier, await build({ types: typesOf(...how) }), `{ ${selection} }`);

  test.each(routes)("%s denies or hides the row, in one call", async (selection, shape) => {
    const decide = jest.fn(async (all) => isMine(all));
    const denied = await ask(selection, decide);
    expect([idsIn(denied.data), denied.errors.map((it) => it.extensions.code)]).toEqual([
      ["1", null, "3"],
      ["FORBIDDEN"],
    ]);
    expect(decide.mock.calls.map(([all]) => all)).toEqual([rows]);
    const hidden = await ask(selection, isMine, { hide: true });
    expect([idsIn(hidden.data), hidden.errors]).toEqual([
      shape === "list" ? ["1", "3"] : ["1", null, "3"],
      undefined,
    ]);
  });

  test.each([
    [() => Promise.reject(new Error("down")), /down/],
    [() => true, /must return a list/],
    [() => [true], /1 results for 3 rows/],
    [(all) => all.map(() => "yes"), /true or false/],
    [(all) => all.map(async () => undefined), /true or false/],
    [(all) => all.reverse().map(() => true), /reordered/],
  ])("a guard that goes wrong (%#) lets nothing pass", async (decide, message) => {
    const { data, errors } = await ask("list { id }", decide, { hide: true });
    expect([data.list, errors[0].message]).toEqual([
      [null, null, null],
      expect.stringMatching(message),
    ]);
  });

  test("no cursor of a denied row is shown", async () => {
    const selection =
      "page(first: 2) { edges { cursor node { id } } nodes { id } pageInfo { endCursor hasNextPage } }";
    const decide = jest.fn(isMine);
    const { page } = (await ask(selection, decide, { hide: true })).data;
    expect(page).toEqual({
      edges: [{ cursor: expect.any(String), node: { id: "1" } }],
      nodes: [{ id: "1" }],
      pageInfo: { endCursor: page.edges[0].cursor, hasNextPage: true },
    });
    expect(decide).toHaveBeenCalledTimes(1);
    expect(await ask("page { pageInfo { endCursor } }", isMine)).toMatchObject({
      data: { page: null },
      errors: [{ extensions: { code: "FORBIDDEN" } }],
    });
  });

  test.each([
    ["first", "after", "endCursor", "hasNextPage"],
    ["last", "before", "startCursor", "hasPreviousPage"],
  ])("paging by %s gets past pages of hidden rows", async (size, bound, cursor, more) => {
    const table = Array.from({ length: 20 }, (_, id) => ({ id, mine: [5, 6, 15].includes(id) }));
    const seen = [];
    for (let from = "", hasMore = true; hasMore;) {
      const { data } = await ask(
        `page(${size}: 2 ${from}) { nodes { id } pageInfo { ${cursor} ${more} } }`,
        isMine,
        { hide: true },
        table,
      );
      seen.push(...data.page.nodes.map((it) => Number(it.id)));
      [from, hasMore] = [`${bound}: "${data.page.pageInfo[cursor]}"`, data.page.pageInfo[more]];
    }
    expect(seen.sort((a, b) => a - b)).toEqual([5, 6, 15]);
  });

  test("the promises of rows that wait for a guard, or are denied, are handled", async () => {
    const table = rows.map((row) => ({
      ...row,
      id: sleep(20).then(() => Promise.reject(new Error("down"))),
    }));
    const { errors } = await ask("list { id }", (all) => sleep(60, isMine(all)), {}, table);
    expect(errors.map((it) => it.message).sort()).toEqual([
      "The caller may not see this Issue.",
      "down",
      "down",
    ]);
  });
});

test("each event of a subscription is judged", async () => {
  const { schema } = await build({ types: typesOf(isMine) });
  const seen = [];
  for await (const { data } of (await subscribe({
    schema,
    document: parse("subscription { changed { id } }"),
  })) as never)
    seen.push(data.changed?.id);
  expect(seen).toEqual(["1", undefined, "3"]);
});

test("a field that a transform adds or replaces is guarded too", async () => {
  const transformSchema = (schema) =>
    mapSchema(extendSchema(schema, parse("extend type Query { added: [Issue] }")), {
      [MapperKind.QUERY_ROOT_FIELD]: (field, name) =>
        ["added", "list"].includes(name) ? { ...field, resolve: () => rows } : field,
    });
  const subgraph = await build({ types: typesOf(isMine, { hide: true }), transformSchema });
  expect(idsIn(await run(subgraph, "{ added { id } list { id } }"))).toEqual(["1", "3", "1", "3"]);
});

test("the guards of a base class and an interface all apply, and say what they read", async () => {
  @T.InterfaceType()
  @S.RowGuard((all) => all.map((it) => it.id !== 1), { hide: true })
  @S.Reads("id")
  abstract class Owned {
    @T.Field(() => T.ID) id;
  }
  @S.RowGuard(isMine, { hide: true })
  @S.Reads("mine")
  class Base {}
  @T.ObjectType({ implements: Owned })
  class Issue extends Base {}
  const seen = [];
  const resolve = (_root, _args, _context, info) => (
    seen.push(S.selectionOf(info).properties),
    rows
  );
  const ask = async (type) =>
    run(
      await build({ types: [S.describeQuery().field("all", { type: () => [type], resolve })] }),
      "{ all { id } }",
    );
  expect(await ask(Issue)).toEqual({ data: { all: [{ id: "3" }] } });
  await ask(S.describeObject("Undeclared").field("id", id).rowGuard(isMine));
  expect(seen).toEqual([["mine", "id"], "all"]);
});

test("a guard where it would guard nothing fails the build", async () => {
  @T.Resolver()
  @S.RowGuard(isMine)
  class Queries {
    @T.Query(() => String) a() {}
  }
  expect(await codesOf({ resolvers: [Queries] })).toEqual(["DECORATOR_OUTSIDE_SCHEMA"]);
  expect(() => S.RowGuard(undefined)).toThrow(/takes a function/);
  expect(() => S.RowGuard(isMine, { hidden: true } as never)).toThrow(/hidden/);
});

describe("as a guard like the others", () => {
  const entity = (name) =>
    S.describeObject(name)
      .key("id")
      .field("id", id)
      .field("title", id)
      .resolveReference(() => null);
  const warningsOf = async (...types) =>
    (await build({ types, authChecker: () => true })).warnings.map(
      (it) => `${it.code} ${it.coordinate}`,
    );
  const queryOf = (type, options = {}) =>
    S.describeQuery().field("it", { type: () => type, resolve: () => null, ...options });

  test("it guards an entity, and an entity behind it needs one too", async () => {
    const Comment = entity("Comment");
    const Issue = entity("Issue")
      .rowGuard(isMine)
      .field("comment", { type: () => Comment });
    expect(await warningsOf(queryOf(Issue, { authorized: true }))).toEqual([
      "ENTITY_UNGUARDED Comment",
    ]);
    const { warnings } = await build({ types: [queryOf(Issue)] });
    expect(warnings[0].message).toMatch(/^Comment is behind @RowGuard on Issue, but/);
    Comment.rowGuard(isMine);
    expect(await warningsOf(queryOf(Issue, { authorized: true }))).toEqual([]);
  });

  test.each([
    [{ totalCount: true }, ["GUARD_NOT_APPLIED Query.it"]],
    [{ filter: { title: ["eq"] } }, ["GUARD_NOT_APPLIED Query.it"]],
    [{ orders: { A: { title: "asc" } } }, ["GUARD_NOT_APPLIED Query.it"]],
    [{ orders: { A: { id: "desc" } } }, []],
  ])("a connection with %j, which may tell of denied rows, gets %j", async (options, warnings) => {
    const Issues = S.describeConnection(entity("Issue").rowGuard(isMine), {
      cursor: { id: "int" },
      ...options,
    });
    expect(await warningsOf(queryOf(Issues, { args: { page: Issues.page } }))).toEqual(warnings);
  });

  test("another subgraph that adds to the type needs one", async () => {
    const owner = await build({
      name: "a",
      types: [queryOf(entity("Issue").rowGuard(isMine))],
    } as never);
    const Stub = S.describeObject("Issue")
      .key("id")
      .field("id", id)
      .field("votes", { ...id, resolve: () => 1 });
    const hintsOf = async () => {
      const other = await build({ name: "b", types: [Stub] } as never);
      const { hints } = await composeSupergraph(
        [owner, other].map((it) => ({ ...it, url: "http://127.0.0.1:1" })),
      );
      return hints.filter((it) => it.code === "INCONSISTENT_GUARD").map((it) => it.remedy);
    };
    expect(await hintsOf()).toEqual([expect.stringContaining("add @RowGuard to Issue")]);
    Stub.rowGuard(isMine);
    expect(await hintsOf()).toEqual([]);
  });

  test("no shared cache keeps what it has judged", async () => {
    const Issue = entity("Issue").rowGuard(isMine).cacheControl({ maxAge: 60 });
    const Issues = S.describeConnection(Issue, { cursor: { id: "int" } });
    const query = queryOf(Issues, { args: { page: Issues.page }, resolve: () => [rows[0]] });
    const { headers } = await testSubgraph(build({ types: [query] })).execute(
      "{ it { pageInfo { endCursor } } }",
    );
    expect(new Headers(headers).get("cache-control")).toBe("max-age=60, private");
  });
});

test.each(["before: 9", "last: 9"])(
  "paging gets past hidden rows where %s is the resolver's own argument",
  async (argument) => {
    const Issue = S.describeObject("Issue").field("id", id).rowGuard(isMine, { hide: true });
    const Issues = S.describeConnection(Issue, { cursor: { id: "int" }, defaultPageSize: 1 });
    const own = { type: () => T.Int, nullable: true };
    const query = S.describeQuery().field("page", {
      type: () => Issues,
      args: { page: Issues.page, before: own, last: own },
      resolve: (_, { page }) => S.pageRows(rows.slice(1), page),
    });
    const { data } = await testSubgraph(build({ types: [query] })).execute(
      `{ page(${argument}) { nodes { id } pageInfo { hasNextPage } } }`,
    );
    expect(data.page).toEqual({ nodes: [{ id: "3" }], pageInfo: { hasNextPage: false } });
  },
);

test("the guide's guard keeps out another project's issue", async () => {
  const context = {
    viewer: { projects: new Set([1]) },
    findIssues: async () => [1, 2].map((id) => ({ id, projectId: id, title: "a" })),
  };
  const all = [1, 2].map((id) => ({ __typename: "Issue", id }));
  const { rows, errors } = await entities(await issues, all, "... on Issue { title }", context);
  expect([rows, errors[0].extensions.code]).toEqual([[{ title: "a" }, null], "FORBIDDEN"]);
});
