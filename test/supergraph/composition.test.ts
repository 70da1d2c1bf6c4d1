import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { printSchema } from "graphql";
import { buildSubgraph, describeObject, describeQuery } from "subgraft";
import { composeSupergraph, CompositionError } from "subgraft/supergraph";
import { Float, Int } from "type-graphql";
import { buildPaged, compose } from "../../docs/examples/composition/compose";
import { PageInfo } from "../../docs/examples/composition/page-info";
import { createProject, runCli } from "../cli/run-cli";
import { buildShop, federated } from "./shop";

const url = "http://127.0.0.1:1/never-called";
const composeAll = async (...subgraphs) =>
  composeSupergraph((await Promise.all(subgraphs)).map((subgraph) => ({ ...subgraph, url })));
const returning = (name, type) =>
  buildSubgraph({ name, types: [describeQuery().field(name, { type: () => type })] });
const lineAt = ({ file, line }) => readFileSync(file, "utf8").split("\n")[line - 1].trim();

async function failureOf(...subgraphs) {
  const error = await composeAll(...subgraphs).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CompositionError);
  return error;
}

test("gives the supergraph, the same in any order, and the schema that clients see", async () => {
  const { products, reviews } = await buildShop();
  const { sdl, apiSchema } = await compose(products, reviews);
  expect(sdl).toContain('@join__graph(name: "reviews", url: "http://127.0.0.1:4002/graphql")');
  expect(Object.keys(apiSchema.getType("Product").getFields())).toEqual(["id", "name", "reviews"]);
  expect(printSchema(apiSchema)).not.toMatch(/join__|_entities/);
  expect((await composeAll(reviews, products)).sdl).toBe((await composeAll(products, reviews)).sdl);
});

test("two subgraphs import one PageInfo: the suggested descriptor mends it", async () => {
  const { message } = await failureOf(
    returning("products", PageInfo),
    returning("reviews", PageInfo),
  );
  expect(message).toContain("describeObject(PageInfo).shareable()");

  const { apiSchema } = await composeAll(buildPaged("products"), buildPaged("reviews"));
  expect(apiSchema.getType("PageInfo")).toBeDefined();
});

// In a process of its own, because only the command traces type-graphql's decorators.
test("a problem shows its TypeScript line in each subgraph, and a shared class once", async () => {
  const module = (name, type) => `import { buildSubgraph, Shareable } from "subgraft";
import { Float, Int, Query, Resolver } from "type-graphql";
import { PageInfo } from "./page-info";
@Resolver()
class Queries {
  @Query(() => ${type}) @Shareable() stock() {}
  @Query(() => PageInfo) ${name}() {}
}
export default buildSubgraph({ name: "${name}", resolvers: [Queries] });`;
  const entry = (name) => `  ${name}: { routing_url: "${url}", schema: { module: ./${name}.ts } }`;
  const cwd = createProject({
    "a.ts": module("a", "Int"),
    "b.ts": module("b", "Float"),
    "page-info.ts": readFileSync(require.resolve("../../docs/examples/composition/page-info.ts")),
    "supergraph.yaml": `subgraphs:\n${entry("a")}\n${entry("b")}`,
  });
  const { stderr } = await runCli(["compose"], { cwd });
  expect(stderr.split("\n").filter((line) => /^ +(In|>) /.test(line))).toEqual([
    "  In a, at a.ts:6",
    "    > 6 |   @Query(() => Int) @Shareable() stock() {}",
    "  In b, at b.ts:6",
    "    > 6 |   @Query(() => Float) @Shareable() stock() {}",
    "  In a, at page-info.ts:6",
    "    > 6 |   @Field(() => Boolean) hasNextPage!: boolean;",
    "  In b, at page-info.ts:6",
  ]);
});

test("problems and hints point at descriptors, and are plain data", async () => {
  const counted = describeObject("Item").field("stock", { type: () => Int, shareable: true });
  const weighed = describeObject("Item").field("stock", { type: () => Float, shareable: true });
  const { problems } = await failureOf(returning("a", counted), returning("b", weighed));
  expect(problems).toMatchObject([
    { code: "FIELD_TYPE_MISMATCH", coordinate: "Item.stock", subgraphs: ["a", "b"] },
  ]);
  expect(problems[0].places.map(({ location }) => lineAt(location))).toEqual([
    expect.stringMatching(/^const counted/),
    expect.stringMatching(/^const weighed/),
  ]);

  const moved = describeObject("Item").field("stock", { type: () => Int, override: "gone" });
  const { hints } = await composeAll(returning("a", moved));
  expect(hints).toMatchObject([
    {
      level: "warn",
      code: "FROM_SUBGRAPH_DOES_NOT_EXIST",
      remedy: expect.stringContaining("@Override()"),
    },
  ]);
  expect(lineAt(hints[0].location)).toMatch(/^const moved/);
  expect(JSON.parse(JSON.stringify({ problems, hints }))).toEqual({ problems, hints });
});

test("a value type that is not shareable is one problem, and an entity has one for each field", async () => {
  const page = "type Page { first: ID last: ID more: Boolean }";
  const item = entity("id: ID! n: Int m: Int");
  const { problems } = await failureOf(
    federated("a", `type Query { page: Page item: Item } ${page} ${item}`),
    federated("b", `${page.replace("Boolean", "Boolean @shareable")} ${item}`),
  );
  expect(problems.map(({ coordinate }) => coordinate)).toEqual(["Page", "Item.n", "Item.m"]);
  expect(problems[0]).toMatchObject({
    code: "INVALID_FIELD_SHARING",
    message: expect.stringMatching(
      /For first, last: .* in all of them\. For more: .* subgraph "a"\.$/,
    ),
    places: [{ subgraph: "a" }, { subgraph: "b" }],
    remedy: "Add @shareable to the type Page in each subgraph.",
  });
});

const entity = (fields, key = "id") => `type Item @key(fields: "${key}") { ${fields} }`;

test.each([
  [
    "INVALID_FIELD_SHARING",
    entity("id: ID! n: Int"),
    entity("id: ID! n: Int"),
    "Item.n",
    "@Shareable()",
  ],
  ["SATISFIABILITY_ERROR", entity("id: ID!"), entity("sku: ID!", "sku"), "Item", '@Key("...")'],
  [
    "SATISFIABILITY_ERROR",
    entity("id: ID!"),
    'type Item @key(fields: "id", resolvable: false) { id: ID! n: Int }',
    "Item",
    "Remove { resolvable: false } from the @Key of Item in b",
  ],
  [
    "TYPE_KIND_MISMATCH",
    entity("id: ID!"),
    "interface Item { id: ID! }",
    "Item",
    "@InterfaceObject()",
  ],
  [
    "REQUIRED_INPUT_FIELD_MISSING_IN_SOME_SUBGRAPH",
    `${entity("id: ID!")} input In { a: Int b: Int! }`,
    "input In { a: Int }",
    "In.b",
    "{ nullable: true }",
  ],
])(
  "%s is placed in both subgraphs, with a remedy in their own words",
  async (code, a, b, coordinate, decorator) => {
    const sources = [federated("a", `type Query { item: Item }\n${a}`), federated("b", b)];
    const [inSdl] = (await failureOf(...sources)).problems;
    expect(inSdl).toMatchObject({
      code,
      coordinate,
      places: [{ subgraph: "a" }, { subgraph: "b" }],
    });
    expect(inSdl.remedy).not.toContain(decorator);
    const asCode = sources.map((source) => ({ ...source, locate: () => undefined }));
    expect((await failureOf(...asCode)).problems[0].remedy).toContain(decorator);
  },
);

test("syntax errors are found in each SDL file at once, and cannot steer the terminal", async () => {
  const { problems, message } = await failureOf(
    { name: "a", sdl: "\uFEFFtype Query {\r\n  n: ! # \u001b[2J\r\n}", file: "a.graphql" },
    { name: "b", sdl: "" },
  );
  expect(problems.map(({ subgraphs, location }) => [subgraphs, location])).toEqual([
    [["a"], { file: resolve("a.graphql"), line: 2, column: 6 }],
    [["b"], undefined],
  ]);
  expect(message).toContain("> 2 |   n: !");
  expect(message).not.toContain("\u001b");
});

test("a source file that is gone costs only the frame", async () => {
  const location = { file: resolve("gone.ts"), line: 3, column: 1 };
  const { problems } = await failureOf({
    name: "a",
    sdl: "type Query { n: Nope }",
    locate: () => location,
  });
  expect(problems[0].places).toEqual([
    { subgraph: "a", coordinate: "Query.n", location, frame: "" },
  ]);
});

const good = { name: "a", sdl: "type Query { n: Int }", url };

test.each([
  [[], /at least one/],
  [[Promise.resolve(good)], /Await it first/],
  [[{ ...good, name: "" }], /has no name/],
  [[{ ...good, url: undefined }], /"url" of the subgraph "a" must be a string/],
  [[{ ...good, guards: [] }], /"guards" of the subgraph "a" must be those of a built subgraph/],
  [[{ ...good, access: "router" }], /"access" of the subgraph "a" must be "gateway"/],
  [[good, good], /Two subgraphs are named "a"/],
])("a wrong call is explained: %#", async (sources, message) => {
  await expect(composeSupergraph(sources)).rejects.toThrow(message);
});
