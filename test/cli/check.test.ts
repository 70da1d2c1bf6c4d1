import { join } from "node:path";
import { buildSchema } from "graphql";
import { buildSubgraph, describeInput, describeQuery } from "subgraft";
import { composeSupergraph } from "subgraft/supergraph";
import { findChanges } from "../../src/cli/check/find-changes";
import { composeConfig } from "../../src/cli/compose-config";
import { readSchemaFile } from "../../src/cli/read-schema-file";
import { productSdl } from "./modules";
import { createFolder, runCli, writeFiles } from "./run-cli";

const baseline = (text) =>
  readSchemaFile(join(createFolder({ "old.graphql": text }), "old.graphql"), "it").apiSchema;

const changesFrom = async (before, after) =>
  (await findChanges(baseline(before), buildSchema(after))).map(
    ({ level, code, path }) => `${level} ${code} ${path}`,
  );

test("against an earlier supergraph, only a breaking change fails", async () => {
  const subgraph = (fields) => ({ "a.graphql": `${productSdl(fields)} type Query { a: Product }` });
  const cwd = createFolder({
    "supergraph.yaml": "subgraphs: { a: { schema: { file: a.graphql } } }",
    ...subgraph("name: String, cost: Int @inaccessible"),
  });
  writeFiles(cwd, { "old.graphql": (await composeConfig(join(cwd, "supergraph.yaml"))).sdl });
  const check = (...args) => runCli(["check", "--against", "old.graphql", ...args], { cwd });

  writeFiles(cwd, subgraph("name: String"));
  expect(await check()).toEqual({ code: 0, stdout: "No changes for clients.\n", stderr: "" });

  writeFiles(cwd, subgraph("name: String @inaccessible, price: Int"));
  const { code, stdout } = await check();
  expect(stdout).toMatch(
    /^1 breaking change:\n {2}.*'name'.*\n\n1 safe change:\n {2}.*'price'.*\n$/,
  );
  expect(code).toBe(1);

  writeFiles(cwd, subgraph("name(locale: String): String"));
  const json = await check("--json");
  expect(JSON.parse(json.stdout)).toMatchObject({
    ok: true,
    changes: [{ level: "dangerous", code: "FIELD_ARGUMENT_ADDED", path: "Product.name.locale" }],
  });
  expect(json.code).toBe(0);
});

test("a new type or field is one change, whatever it holds", async () => {
  const after = `type Query { a: ID, b(in: In!): E @deprecated } input In { x: ID! } enum E { A }`;
  expect((await changesFrom("type Query { a: ID }", after)).sort()).toEqual([
    "safe FIELD_ADDED Query.b",
    "safe TYPE_ADDED E",
    "safe TYPE_ADDED In",
  ]);
});

test("a deprecation is one safe change, and hides no breaking one", async () => {
  const after = 'type Query { a(x: ID!): Int @deprecated(reason: "Use b.") }';
  expect((await changesFrom("type Query { a: ID }", after)).sort()).toEqual([
    "breaking FIELD_ARGUMENT_ADDED Query.a.x",
    "breaking FIELD_TYPE_CHANGED Query.a",
    "safe FIELD_DEPRECATION_ADDED Query.a.@deprecated",
  ]);
});

test.each([
  ["type Query { a(x: Int! = 1): ID }", " = 1", "", "breaking"],
  ["type Query { a(x: In): ID } input In { n: Int! = 1 }", " = 1", "", "breaking"],
  ["type Query { a(x: Int = 1): ID }", " = 1", "", "dangerous"],
  ["scalar JSON type Query { a(x: JSON = { n: 1 }): ID }", "n: 1", "n: 2", "dangerous"],
  ['type Query { a: ID @deprecated(reason: "old") }', "old", "older", "safe"],
])("in %j, changing %j to %j is %s", async (before, from, to, level) => {
  const changes = await changesFrom(before, before.replace(from, to));
  expect(changes.map((change) => change.split(" ")[0])).toEqual([level]);
});

test("of a plain schema's directives, only those that clients can use count", async () => {
  const before = `directive @auth on FIELD_DEFINITION directive @upper on FIELD
    type Query { a: ID @auth @cacheControl(maxAge: 1) }`;
  expect(await changesFrom(before, "type Query { a: ID }")).toEqual([
    "breaking DIRECTIVE_REMOVED @upper",
  ]);
});

test("oneOf on a built input is kept in the supergraph, and is breaking", async () => {
  const [before, after] = await Promise.all(
    [false, true].map(async (isOneOf) => {
      const input = describeInput("In").field("x", { type: () => String, nullable: true });
      const by = isOneOf ? input.oneOf() : input;
      const query = describeQuery().field("a", {
        type: () => String,
        args: { by: { type: () => by } },
        resolve: () => "",
      });
      const subgraph = await buildSubgraph({ name: "a", types: [query] });
      return (await composeSupergraph([{ ...subgraph, url: "" }])).sdl;
    }),
  );
  expect(await findChanges(baseline(before), baseline(after))).toMatchObject([
    { level: "breaking", name: "In.@oneOf" },
  ]);
});

test("making an input oneOf is breaking", async () => {
  const schema = (directive) =>
    `type Query { a(in: In): ID } input In ${directive} { x: ID, y: ID }`;
  expect(await changesFrom(schema(""), schema("@oneOf"))).toEqual([
    expect.stringMatching(/^breaking /),
  ]);
});

test.each([
  ["", /old\.graphql:1 {2}Syntax Error/],
  ["type Query {\n a: }", /old\.graphql:2 {2}Syntax Error/],
  ["type Query { a: Missing }", /Unknown type: "Missing"/],
  ["{ a }", /has no query type/],
  [productSdl(""), /the schema of one subgraph/],
])("%j is no earlier schema", (text, message) => {
  expect(() => baseline(text)).toThrow(message);
});
