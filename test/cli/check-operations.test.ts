import { join } from "node:path";
import { buildSchema } from "graphql";
import { findChanges } from "../../src/cli/check/find-changes";
import { findUses } from "../../src/cli/check/find-uses";
import { readOperations } from "../../src/cli/check/read-operations";
import { composeSupergraph } from "subgraft/supergraph";
import { createFolder, runCli } from "./run-cli";

const schema = `directive @up(n: Int) on FIELD
  directive @twice(k: Int! = 1) repeatable on FIELD
  type Query { a(x: Int, in: In, e: E): A, u: U, n: N, z: ID } type Mutation { m: ID }
  interface N { id: ID } type A implements N { id: ID, s: String } type B implements N { id: ID, s: String }
  union U = A | B input In { p: ID, q: Deep } input Deep { e: E, r: ID } enum E { X Y }`;

const read = (files) => {
  const folder = createFolder(files);
  return readOperations(Object.keys(files).map((name) => join(folder, name)));
};

test.each([
  [
    "id: ID, s: String }",
    "id: ID }",
    "{ a { ...F } } fragment F on A { s }",
    "{ u { ... on B { s } } }",
  ],
  ["x: Int, ", "", "{ a(x: 1) { id } }", "{ a { id } }"],
  ["x: Int", "x: ID", "{ a(x: 1) { id } }", "{ a { id } }"],
  ["x: Int", "x: Int!", "{ a { id } }", "{ z }"],
  ["x: Int", "x: Int, w: ID!", "{ a { id } }", "{ z }"],
  ["z: ID", "z: Int", "{ z }", "{ a { id } }"],
  ["X Y", "X", "{ a(e: Y) { id } }", "{ a(e: X) { id } }"],
  ["X Y", "X", "query ($i: In) { a(in: $i) { id } }", "{ a(in: { p: 1 }) { id } }"],
  [", r: ID", "", "query ($i: In) { a(in: $i) { id } }", "{ a(in: { q: { e: X } }) { id } }"],
  ["p: ID", "p: ID, w: ID!", "{ a(in: {}) { id } }", "{ a { id } }"],
  ["input In", "input In @oneOf", "query ($i: In) { a(in: $i) { id } }", "{ a { id } }"],
  ["A | B", "A", "{ u { ... on B { id } } }", "{ u { ... on A { id } } }"],
  ["B implements N", "B", "{ n { ... on B { s } } }", "{ n { id } }"],
  ["B implements N", "B", "{ u { ... on N { id } } }", "{ n { ... on N { id } } }"],
  ["B implements N", "B", "{ u { ...F } } fragment F on N { id }", "{ a { ... on N { id } } }"],
  ["A | B", "A", "{ n { ... on U { __typename } } }", "{ u { __typename } }"],
  ["k: Int! = 1", "k: Int!", "{ z @twice }", "{ z }"],
  [" repeatable", "", "{ z @twice @twice }", "{ z }"],
  ["type Mutation { m: ID }", "", "mutation { m }", "{ z }"],
  ["directive @up(n: Int) on FIELD", "", "{ z @up }", "{ z }"],
  ["@up(n: Int)", "@up(n: Int!)", "{ z @up }", "{ z }"],
  ["on FIELD", "on QUERY", "{ z @up }", "{ z }"],
  ["s: String", "s: String!", "{ u { ... on A { s } ... on B { s } } }", "{ a { s } }"],
  ["s: String", "s: String!", "{ z @client u { ... on A { s } ... on B { s } } }", "{ z @client }"],
])("changing %j to %j breaks %s, and not %s", async (from, to, broken, spared) => {
  const [before, after] = [schema, schema.replace(from, to)].map((sdl) => buildSchema(sdl));
  const operations = read({ "broken.graphql": broken, "spared.graphql": spared });
  const changes = findUses(await findChanges(before, after), operations, before, after);
  const uses = changes.flatMap((it) => it.operations ?? []);
  expect(new Set(uses.map(({ file }) => /(\w+)\.graphql$/.exec(file)[1]))).toEqual(
    new Set(["broken"]),
  );
  expect(changes.some(({ code }) => code === "OPERATION_INVALID")).toBe(to === "s: String!");
});

test.each([
  ["*.{graphql,json}", ["A", "B"]],
  ["*.{json,graphql}", ["A", "B"]],
  ["*.json", ["B"]],
  ["*", ["A"]],
])("the glob %s finds the operations %j", (glob, names) => {
  const folder = createFolder({
    "a.graphql": "query A { z }",
    "b.json": { operations: [{ body: "query B { z }" }] },
  });
  expect(readOperations([join(folder, glob)]).map(({ name }) => name)).toEqual(names);
});

test.each([
  [{ "a.graphql": "{\n ...Gone }" }, /a.graphql:2 {2}The fragment Gone is unknown/],
  [{ "a.graphql": "{ a" }, /a.graphql:1 {2}Syntax Error/],
  [{ "a.graphql": "fragment F on A { id }" }, /There is no operation/],
  [{ "a.json": "{" }, /is not JSON/],
  [{ "a.json": { operations: [null] } }, /is not an apollo-persisted-query-manifest/],
])("operations that cannot be read whole fail the check: %j", (files, message) => {
  expect(() => read(files)).toThrow(message);
});

describe("with the rest of the graph from a supergraph", () => {
  const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@tag"])`;
  const mine = (fields) => `${link} type Query { kept: ID ${fields} }`;
  const operations = [{ id: "1", name: "Stored", type: "query", body: "query Stored {\n used }" }];
  let cwd;
  const run = (args, env = {}) =>
    runCli(args.split(" "), { cwd, env: { GITHUB_ACTIONS: "", ...env } });

  beforeAll(async () => {
    const { sdl } = await composeSupergraph([
      {
        name: "mine",
        url: "http://127.0.0.1:1/mine",
        sdl: mine('used: ID @tag(name: "staff"), idle: ID'),
      },
      {
        name: "theirs",
        url: "http://127.0.0.1:1/theirs",
        sdl: `${link} type Query { t: ID, s: ID @tag(name: "staff") }`,
      },
    ]);
    cwd = createFolder({
      "all.graphql": sdl,
      "mine.graphql": mine(""),
      "supergraph.yaml":
        "supergraph: all.graphql\nsubgraphs: { mine: { schema: { file: mine.graphql } } }",
      "app, web/page.graphql": "query Page {\n t\n used\n}",
      "manifest.json": JSON.stringify(
        { format: "apollo-persisted-query-manifest", version: 1, operations },
        null,
        2,
      ),
    });
  });

  test("check names the operations that a change breaks, and annotates them", async () => {
    const env = { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: cwd };
    const { code, stdout, stderr } = await run(
      "check --operations app*/*.graphql --operations *.json",
      env,
    );
    expect(stdout).toMatch(/'idle'.* \(no operation uses it\)\n/);
    expect(stdout).toContain(
      `--accept Query.used)\n    Page  ${join("app, web", "page.graphql")}:3\n    Stored  manifest.json:9\n`,
    );
    expect(stderr).toMatch(
      /^::error file=app%2C web\/page.graphql,line=3,title=FIELD_REMOVED::Page: Field 'used'/,
    );
    expect(code).toBe(1);
  });

  test("--accept passes one change", async () => {
    const one = await run("check --accept Query.used --accept Query.idel");
    expect([one.code, one.stderr]).toEqual([
      1,
      expect.stringContaining('Did you mean "Query.idle"?'),
    ]);
    expect((await run("check --operations manifest.json --accept Query.used")).code).toBe(0);
  });

  test("check sees both sides through a contract", async () => {
    const { changes } = JSON.parse((await run("check --exclude-tag staff --json")).stdout);
    expect(changes.map(({ name }) => name)).toEqual(["Query.idle"]);
  });

  test("compose keeps the URLs, and prints the API of a contract", async () => {
    const whole = await run("compose");
    expect([whole.stderr, whole.stdout.match(/http:[^"]+/g)]).toEqual([
      "",
      ["http://127.0.0.1:1/mine", "http://127.0.0.1:1/theirs"],
    ]);
    expect((await run("compose --api --exclude-tag staff")).stdout).toBe(
      "type Query {\n  kept: ID\n  t: ID\n}\n",
    );
    expect(await run("compose --include-tag none", { GITHUB_ACTIONS: "true" })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/Its tags are: staff.\n::error title=WRONG_CALL::/),
    });
  });

  test.each([
    ["supergraph: mine.graphql", /:1 {2}supergraph\n.*not a supergraph.* Name a file/],
    ["supergraph: all.graphql\nsubgraphs: { thiers: { mock: true } }", /Did you mean "theirs"/],
    ["subgraphs: { a: { mock: true, schema: { module: a.ts } } }", /A module is run, not mocked/],
  ])("the config %j is refused", async (input, message) => {
    const { code, stderr } = await runCli(["compose", "--config", "-"], { cwd, input });
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
