// Subgraphs that Apollo's composer does not take as they are written.
import { composeSupergraph, CompositionError } from "subgraft/supergraph";

const url = "http://127.0.0.1:1/never-called";
const link = (version, more = "") =>
  `extend schema @link(url: "https://specs.apollo.dev/federation/v${version}" ${more})\n`;
const compose = (...sdls) =>
  composeSupergraph(sdls.map((sdl, index) => ({ name: `s${index}`, sdl, url, file: "s.graphql" })));

describe("a lone value where a list is expected", () => {
  const imports = 'import: ["@shareable", "@requiresScopes", "@policy", "@listSize"]';
  const subgraph = (directive, more = imports) => `${link("2.9", more)}
    type Query { page(first: Int, last: Int): Page @shareable ${directive} }
    type Page @shareable { items: [Int] }`;
  const scopes = '@requiresScopes(scopes: [["other"]])';

  test.each([
    ['@requiresScopes(scopes: "read")', '@requiresScopes(scopes: [["read"]])', scopes],
    ['@requiresScopes(scopes: "read")', '@requiresScopes(scopes: [["read"]])', ""],
    ['@requiresScopes(scopes: ["ab", ["c"]])', '@requiresScopes(scopes: [["ab"], ["c"]])', scopes],
    ['@policy(policies: "own")', '@policy(policies: [["own"]])', '@policy(policies: [["x"]])'],
    [
      '@listSize(slicingArguments: "first", sizedFields: "items")',
      '@listSize(slicingArguments: ["first"], sizedFields: ["items"])',
      '@listSize(slicingArguments: ["last"], sizedFields: ["items"])',
    ],
  ])("%s composes as %s does, beside %j", async (short, full, other) => {
    const { sdl } = await compose(subgraph(short), subgraph(other));
    expect(sdl).toBe((await compose(subgraph(full), subgraph(other))).sdl);
  });

  test.each([
    ["@needs", 'import: ["@shareable", { name: "@requiresScopes", as: "@needs" }]'],
    ["@federation__requiresScopes", 'import: ["@shareable"]'],
    ["@fed__requiresScopes", 'as: "fed", import: ["@shareable"]'],
  ])("also under the name %s", async (name, more) => {
    const needing = (scope) => subgraph(`${name}(scopes: "${scope}")`, more);
    const { sdl } = await compose(needing("read"), needing("other"));
    expect(sdl).toContain('(scopes: [["other", "read"]])');
  });

  test("a directive of the user's with that name is left alone", async () => {
    const own = `${subgraph('@policy(policies: "own")', 'import: ["@shareable"]')}
      directive @policy(policies: String) on FIELD_DEFINITION`;
    expect((await compose(own)).sdl).not.toContain("own");
  });
});

describe("Federation 2.15", () => {
  const subgraphs = (version) =>
    ["type Query { user: User }", ""].map(
      (query, index) => `${link(version, 'import: ["@key", "@authenticated", "@cacheTag"]')}${query}
        type User @key(fields: "id") @authenticated @cacheTag(format: "user") { id: ID! f${index}: Int }`,
    );

  test("composes to the supergraph of 2.14", async () => {
    expect((await compose(...subgraphs("2.15"))).sdl).toBe(
      (await compose(...subgraphs("2.14"))).sdl,
    );
  });

  test("a problem shows the subgraph as it was written", async () => {
    const { problems } = await compose(`${link("2.15")}type Query { a: Missing }`).catch((e) => e);
    expect(problems).toMatchObject([{ location: { line: 2 } }]);
    expect(problems[0].text).toContain("v2.15");
  });

  test("a later version is refused", async () => {
    await expect(compose(...subgraphs("2.16"))).rejects.toThrow("UNKNOWN_FEDERATION_LINK_VERSION");
  });
});

test("a subgraph that makes the composer throw gives a CompositionError", async () => {
  const head = link("2.9", 'import: ["@key", "@external", "@requires"]');
  const error = await compose(
    `${head}type Query { p: P } type P @key(fields: "id") { id: ID! }`,
    `${head}type P @key(fields: "id") {
      id: ID! size: Int @external code: ID! @requires(fields: "size") @federation__shareable }`,
    `${head}type P @key(fields: "code") { code: ID! size: Int }`,
  ).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CompositionError);
  expect(error.problems).toMatchObject([
    { code: "COMPOSER_FAILED", remedy: expect.stringContaining("key field that has @requires") },
  ]);
});
