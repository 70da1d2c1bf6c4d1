import { join } from "node:path";
import { composeConfig } from "../../src/cli/compose-config";
import { readConfigFile } from "../../src/cli/config/read-config";
import { setEnv } from "../server/clients";
import { createFolder } from "./run-cli";

function read(yaml, files = {}) {
  const folder = createFolder({ "graph/supergraph.yaml": yaml, ...files });
  return { folder, ...readConfigFile(join(folder, "graph/supergraph.yaml")) };
}

const withSubgraph = (body) => `subgraphs:\n  a:\n${body.replace(/^/gm, "    ")}`;

test("reads each of Rover's sources, and modules", () => {
  setEnv({ TOKEN: "t0ken" });
  const { folder, federation, subgraphs } = read(`
federation_version: =2.10.1
x-shared: &shared
  routing_url: http://localhost:4001
subgraphs:
  films:
    <<: *shared
    schema: { file: ./films.graphql }
  people:
    schema:
      subgraph_url: http://localhost:\${env.SUBGRAFT_UNSET:-4002}/graphql
      introspection_headers:
        Authorization: Bearer \${env.TOKEN}
        x-price: $$5
  inline:
    routing_url: unix:///run/inline.sock
    schema:
      sdl: "type Query { a: ID }"
  local:
    schema: { module: ../src/local.ts }
`);
  expect(federation).toEqual({ major: 2, minor: 10 });
  const url = "http://localhost:4002/graphql";
  const headers = { Authorization: "Bearer t0ken", "x-price": "$5" };
  expect(subgraphs).toEqual([
    {
      name: "films",
      routingUrl: "http://localhost:4001",
      source: { kind: "file", files: [join(folder, "graph/films.graphql")] },
    },
    { name: "people", routingUrl: url, source: { kind: "subgraph_url", url, headers } },
    {
      name: "inline",
      routingUrl: "unix:///run/inline.sock",
      source: { kind: "sdl", sdl: "type Query { a: ID }" },
    },
    { name: "local", source: { kind: "module", path: join(folder, "src/local.ts") } },
  ]);
});

test.each([
  ["2", { major: 2 }],
  ["latest-2", { major: 2 }],
  ["2.10", { major: 2, minor: 10 }],
  ["=2.12.0-preview.7", { major: 2, minor: 12 }],
  ["1", { major: 1 }],
  ["=0.36.0", { major: 1 }],
])("federation_version: %s", (version, federation) => {
  const yaml = `federation_version: ${version}\n${withSubgraph("schema: { file: a }")}`;
  expect(read(yaml).federation).toEqual(federation);
});

test("a variable's value stays text, and a file can give one", () => {
  const folder = createFolder({ "token.txt": "from a file\r\n" });
  setEnv({ TRICKY: "a: ${env.HOME} # b" });
  const { subgraphs } = read(
    withSubgraph(`schema:
  subgraph_url: http://localhost:1
  introspection_headers:
    a: \${env.TRICKY}
    b: \${file.${join(folder, "token.txt")}}`),
  );
  expect(subgraphs[0].source).toMatchObject({
    headers: { a: "a: ${env.HOME} # b", b: "from a file" },
  });
});

test.each([
  ["", /names no subgraph/],
  ["subgraph: {}", /:1 {2}subgraph\n.*Did you mean "subgraphs"\?/],
  ["subgraphs:\n  - a", /Expected keys and values.*but found a list/],
  ["subgraphs:\n\ta: {}", /:2 {2}This is not valid as YAML: Tabs/],
  ["subgraphs:\n  a: {}\n  a: {}", /:3 .*keys must be unique/],
  ['subgraphs:\n  "": { schema: { file: a } }', /needs a name/],
  [`federation_version: 3\n${withSubgraph("schema: { file: a }")}`, /Expected 2 or an exact/],
  [withSubgraph("routingUrl: http://a"), /:3 {2}subgraphs\.a\.routingUrl\n.*"routing_url"\?/],
  [withSubgraph("routing_url: localhost:4001\nschema: { file: a }"), /Expected a whole URL/],
  [withSubgraph("routing_url: http://a"), /has no "schema"/],
  [withSubgraph("schema: ./a.graphql"), /as in "file: \.\/products\.graphql", but found text/],
  [withSubgraph("schema: { graphref: g@current, subgraph: a }"), /rover subgraph fetch/],
  [withSubgraph("schema: { file: a, sdl: b }"), /It has file and sdl\. Keep one/],
  [withSubgraph("schema: { file: a.ts }"), /Write "module" in place of "file"/],
  [withSubgraph("schema: { module: a.graphql }"), /Write "file" in place of "module"/],
  [withSubgraph("schema:\n  file: ${env.SUBGRAFT_UNSET}"), /SUBGRAFT_UNSET is not set/],
  [withSubgraph("schema:\n  file: ${HOME}"), /is written \$\{env\.HOME\}/],
  [withSubgraph("schema:\n\u00a0\u00a0file: a"), /no-break or invisible space/],
  ["federation_version:\u00a02\nsubgraphs: {}", /:1 .*no-break or invisible space/],
])("explains the mistake in %j", (yaml, message) => {
  expect(() => read(yaml)).toThrow(message);
});

test("reports all mistakes at once, in the order of their lines", () => {
  const yaml = "subgraphs:\n  a: { shema: {} }\n  b: { schema: { modul: b.ts } }\nversion: 2";
  expect(() => read(yaml)).toThrow(/:2 [^]*"schema"\?[^]*:3 [^]*"module"\?[^]*:4 {2}version/);
});

describe("files as people save them", () => {
  const config = `# Café\n${withSubgraph("routing_url: http://a\nschema:\n  file: ./mes schémas/a.graphql")}\n`;
  const sdl = '"""\nCrème\n  brûlée\n"""\ntype Query {\n  a: ID\n}\n';
  const compose = async (files) => {
    const folder = createFolder({ "s.yaml": config, "mes schémas/a.graphql": sdl, ...files });
    return (await composeConfig(join(folder, "s.yaml"))).sdl;
  };
  const utf16 = (text) => Buffer.from(text, "utf16le");

  test.each([
    ["a byte-order mark", (text) => `\uFEFF${text}`],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["CR", (text) => text.replaceAll("\n", "\r")],
    ["UTF-16 LE", (text) => utf16(`\uFEFF${text}`)],
    ["UTF-16 BE", (text) => utf16(`\uFEFF${text}`).swap16()],
    ["UTF-16 without a mark", utf16],
  ])("%s gives the same supergraph", async (_, save) => {
    const saved = await compose({ "s.yaml": save(config), "mes schémas/a.graphql": save(sdl) });
    expect(saved).toBe(await compose({}));
    expect(saved).toContain("Crème\n  brûlée");
  });

  test("a path may have backslashes and decomposed accents", async () => {
    const typed = config.replace("./mes schémas/", ".\\mes schémas\\").normalize("NFD");
    expect(await compose({ "s.yaml": typed })).toBe(await compose({}));
  });

  test("a legacy code page is refused with its line", async () => {
    const saved = compose({ "mes schémas/a.graphql": Buffer.from(sdl, "latin1") });
    await expect(saved).rejects.toThrow(/a\.graphql:2 is not valid UTF-8\. Save it as UTF-8\./);
  });
});

test.each(['"sdl/*.graphql"', "[sdl/1.graphql, sdl/2.graphql, sdl/3.graphql]"])(
  "a composition error names the file and its own line, with file: %s",
  async (file) => {
    const folder = createFolder({
      "sdl/1.graphql": "# Café\r\ntype Query {\r\n  first: Int\r\n}\r\n",
      "sdl/2.graphql": "extend type Query {\n  price: Int\n}",
      "sdl/3.graphql": "enum Last { A }",
      "b.graphql": "type Query {\n\n  price: Boolean\n}",
      "supergraph.yaml": `subgraphs:
        a: { schema: { file: ${file} } }
        b: { schema: { file: b.graphql } }`,
    });
    const error = await composeConfig(join(folder, "supergraph.yaml")).catch((thrown) => thrown);
    const [{ places, text }] = error.problems;
    expect(places.map(({ location }) => location)).toEqual([
      { file: join(folder, "sdl/2.graphql"), line: 2, column: 3 },
      { file: join(folder, "b.graphql"), line: 3, column: 3 },
    ]);
    expect(text).toContain("2.graphql:2");
    expect(places[0].frame).toContain("price: Int");
    expect(places[0].frame).not.toMatch(/first|Last/);
  },
);
