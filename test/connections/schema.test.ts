import * as S from "subgraft";
import { composeSupergraph } from "subgraft/supergraph";
import { testSubgraph } from "subgraft/testing";
import * as T from "type-graphql";
import { runOn, tierNames } from "../relations/tiers";
import { build, problemsOf, run } from "../support/subgraphs";

const text = { type: () => String };
const issue = (name = "Issue") =>
  S.describeObject(name)
    .field("id", { type: () => T.ID })
    .field("title", text);

const owner = S.describeObject("Owner")
  .key("id")
  .field("id", { type: () => T.ID });

function typesOf(Node, options = {}, field = {}, name = "issues") {
  const Issues = S.describeConnection(Node, { cursor: { id: "int" }, ...options });
  const resolve = () => [{ id: 1, title: "a" }];
  const query = S.describeQuery().field(name, {
    type: () => Issues,
    args: { page: Issues.page },
    resolve,
    ...field,
  });
  return { Issues, types: [query] };
}

test("two subgraphs keep their own operators in the supergraph", async () => {
  const sources = [
    ["Issue", "eq"],
    ["Note", "contains"],
  ].map(async ([name, operator]) => {
    const options = {
      filter: { title: [operator] },
      orders: { A: { title: "asc" }, B: { title: "desc" } },
      totalCount: true,
    };
    const { sdl } = await build({
      types: typesOf(issue(name), options, {}, operator).types,
      federation: "2.9",
    });
    return { name, sdl, url: "http://127.0.0.1:1" };
  });
  const { sdl } = await composeSupergraph(await Promise.all(sources));
  expect(sdl).toMatch(/input IssueTitleFilter[^}]*eq: String/);
  expect(sdl).toMatch(/input NoteTitleFilter[^}]*contains: String/);
});

test("@listSize is implied where the version has it, and never raises the version", async () => {
  const sdlOf = async (federation, field = {}) =>
    (await build({ types: typesOf(issue(), { backward: true }, field).types, federation })).sdl;
  expect(await sdlOf(undefined)).not.toContain("listSize");
  expect(await sdlOf("2.9")).toContain(
    '@listSize(assumedSize: 20, slicingArguments: ["first", "last"], sizedFields: ["edges", "nodes"], requireOneSlicingArgument: false)',
  );
  const own = await sdlOf(undefined, { listSize: { assumedSize: 3, sizedFields: ["nodes"] } });
  expect(own.match(/@listSize\(assumedSize: \d+/g)).toEqual(["@listSize(assumedSize: 3"]);
});

test("the generated types have the node's tags, and hide what it hides", async () => {
  const Node = issue().tag("public").field("title", { inaccessible: true });
  const options = {
    filter: { id: ["eq"], title: ["eq"] },
    orders: { A: { id: "desc" }, B: { id: "asc" } },
  };
  const { sdl } = await build({ types: typesOf(Node, options).types });
  for (const name of ["Connection", "Edge", "Order", "Filter", "IdFilter"])
    expect(sdl).toMatch(new RegExp(`(type|input|enum) Issue${name} [^{]*@tag\\(name: "public"\\)`));
  expect(sdl).toContain("title: IssueTitleFilter @inaccessible");
  await composeSupergraph([{ name: "a", sdl, url: "http://127.0.0.1:1" }]);
});

test.each([
  [{ maxAge: 60 }, { maxAge: 30 }, "max-age=30, public"],
  [{ maxAge: 60 }, undefined, "max-age=60, public"],
  [undefined, { maxAge: 30, scope: "PRIVATE" }, "max-age=30, private"],
])("the hints %j and %j hold for edges and pageInfo", async (cacheControl, ofNode, header) => {
  const Node = ofNode ? issue().cacheControl(ofNode) : issue();
  const subgraph = testSubgraph(build({ types: typesOf(Node, {}, { cacheControl }).types }));
  const { headers } = await subgraph.execute(
    "{ issues { edges { cursor node { id } } nodes { id } pageInfo { hasNextPage } } }",
  );
  expect(new Headers(headers).get("cache-control")).toBe(header);
});

test.each([
  [
    { authorized: true },
    { filter: { title: ["eq"] } },
    /filter of Query.issues has Issue.title, which is guarded/,
  ],
  [
    { authenticated: true },
    { orders: { A: { title: "asc" } } },
    /cursors of Query.issues hold Issue.title, which is guarded/,
  ],
  [
    { middleware: [(_, next) => next()] },
    { filter: { title: ["eq"] } },
    /whose middleware may hide/,
  ],
  [{ resolve: () => "***" }, { orders: { A: { title: "asc" } } }, /whose resolver may hide/],
  [{}, { filter: { titel: ["eq"] } }, /Did you mean "title"/],
  [{ property: "name" }, { orders: { A: { title: "asc" } } }, /Write "name"/],
  [{}, { filter: { id: ["contains"] } }, /not text/],
  [{ type: () => [String] }, { filter: { title: ["eq"] } }, /not a scalar/],
  [{ type: () => [String] }, { orders: { A: { title: "asc" } } }, /not a scalar/],
  [{ type: () => issue("Part") }, { orders: { A: { title: "asc" } } }, /not a scalar/],
  [{ type: () => [owner], foreignKey: "ownerIds" }, { filter: { title: ["eq"] } }, /not a scalar/],
  [
    { type: () => owner, foreignKey: "ownerId" },
    { orders: { A: { title: "asc" } } },
    /Write "ownerId"/,
  ],
  [
    { type: () => owner, foreignKey: { id: "code" }, authorized: true },
    { orders: { A: { code: "asc" } } },
    /hold Issue.title, which is guarded/,
  ],
])("a field with %j cannot be used by %j", async (field, options, message) => {
  const { types } = typesOf(issue().field("title", field), options);
  expect(await problemsOf({ types, authChecker: () => true, access: "gateway" })).toMatchObject([
    { code: "CONNECTION_INVALID", message: expect.stringMatching(message) },
  ]);
});

test.each([
  [{ orders: {} }, /"orders" .* but got \{\}/],
  [{ orders: { A: "desc" } }, /"orders.A" .* but got 'desc'/],
  [{ orders: { A: { id: "asc" }, B: { id: "up" } } }, /"orders.B.id" .* "desc", but got 'up'/],
  [{ orders: { A: { id: undefined } } }, /"orders.A.id" .* but got undefined/],
  [{ filter: { id: ["eq", "like"] } }, /"filter.id" .* endsWith, but got \[ 'eq', 'like' \]/],
  [{ filter: { id: "eq" } }, /"filter.id" .* but got 'eq'/],
  [{ filter: { id: [] } }, /"filter.id" .* but got \[\]/],
])("the options %j are refused at once, with the bad value", (options, message) =>
  expect(() => typesOf(issue(), options)).toThrow(message),
);

test.each([
  [{ upper: "string" }, ["2", "3", "1"]],
  [{ isPinned: "int", id: "int" }, ["1", "3", "2"]],
])("pageRows visits each plain row once by the cursor %j", async (cursor, expected) => {
  @T.ObjectType()
  class Note {
    @T.Field(() => T.ID) id;
    title;
    get upper() {
      return this.title.toUpperCase();
    }
  }
  const rows = ["C", "a", "b"].map((title, at) => ({ id: at + 1, title, isPinned: at === 1 }));
  const resolve = (_root, { page }) => S.pageRows(rows, page);
  const subgraph = await build({ types: typesOf(Note, { cursor }, { resolve }).types });
  const query = `query ($after: String) { issues(first: 1, after: $after) { edges { cursor node { id } } } }`;
  const ask = async (after) => (await run(subgraph, query, {}, { after })).data.issues.edges[0];
  const ids = [];
  for (let edge = await ask(null); edge && ids.length < 5; edge = await ask(edge.cursor))
    ids.push(edge.node.id);
  expect(ids).toEqual(expected);
});

test("a field added to the connection gets the arguments as the resolver does", async () => {
  @T.InputType()
  class Search {
    @T.Field(() => String) text;
  }
  const resolve = jest.fn((_root, _args) => []);
  const Issues = S.describeConnection(issue(), { cursor: { id: "int" } });
  const added = jest.fn((_connection) => "");
  Issues.field("added", { ...text, resolve: added });
  const args = { page: Issues.page, filter: { type: () => Search } };
  const query = S.describeQuery().field("issues", { type: () => Issues, args, resolve });
  await run(await build({ types: [query] }), '{ issues(filter: { text: "a" }) { added } }');
  expect(added.mock.calls[0][0].args.filter).toBeInstanceOf(Search);
  expect(added.mock.calls[0][0].args.filter).toStrictEqual(resolve.mock.calls[0][1].filter);
});

describe.each(tierNames)("totalCount on %s", (tier) => {
  async function ask(selection, result = undefined, field = {}) {
    const Issues = S.describeConnection(issue(), { cursor: { id: "int" }, totalCount: true });
    const source = {
      rows: jest.fn(async () => [{ id: 1, projectId: 1 }]),
      count: jest.fn(async () => [{ projectId: "1", count: 41n }]),
    };
    const Project = S.describeObject("Project").batchField("issues", {
      type: () => Issues,
      nullable: true,
      args: { page: Issues.page },
      roots: "id",
      match: "projectId",
      resolve: (ids) => result?.(ids) ?? source,
      ...field,
    });
    const projects = {
      type: () => [Project],
      resolve: () => Array.from({ length: 20 }, (_, id) => ({ id })),
    };
    const subgraph = await build({ types: [S.describeQuery().field("projects", projects)] });
    const { data, errors } = await runOn(tier, subgraph, `{ projects { ${selection} } }`);
    const calls = [source.rows.mock.calls.length, source.count.mock.calls.length];
    return errors?.[0].message ?? [data.projects.slice(0, 2).map((it) => it.issues), calls];
  }

  test("20 parents take one count, and only the queries that are needed", async () => {
    expect(await ask("issues { totalCount }")).toEqual([
      [{ totalCount: 0 }, { totalCount: 41 }],
      [0, 1],
    ]);
    expect(await ask("issues { nodes { id } totalCount @skip(if: true) }")).toEqual([
      [{ nodes: [] }, { nodes: [{ id: "1" }] }],
      [1, 0],
    ]);
    expect(await ask("issues { nodes { id } } other: issues { totalCount }")).toEqual([
      [{ nodes: [] }, { nodes: [{ id: "1" }] }],
      [1, 1],
    ]);
  });

  test("each parent may have a source of its own", async () => {
    const sources = (ids) => ids.map((id) => ({ rows: () => [], count: () => String(id) }));
    expect((await ask("issues { totalCount }", sources, { match: undefined }))[0]).toEqual([
      { totalCount: 0 },
      { totalCount: 1 },
    ]);
  });

  test.each([
    [() => [], {}, /gave no count/],
    [(ids) => ids.map(() => []), { match: undefined }, /gave no count/],
    [() => ({ rows: () => [], count: () => 3 }), {}, /a row for each parent/],
    [() => ({ rows: () => [], count: () => [{ projectId: 0, total: 3 }] }), {}, /gave no count/],
    [() => ({ rows: () => [], count: () => [{ count: 3 }] }), {}, /"projectId" cannot be read/],
    [
      () => ({
        rows: () => Promise.reject(new Error("a")),
        count: () => Promise.reject(new Error("b")),
      }),
      {},
      /^a$/,
    ],
  ])(
    "a count that is missing or fails is an error, not a zero (%#)",
    async (result, field, message) => {
      expect(await ask("issues { totalCount nodes { id } }", result, field)).toMatch(message);
    },
  );
});
