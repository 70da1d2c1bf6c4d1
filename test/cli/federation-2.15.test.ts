import { buildSubgraph, describeQuery } from "subgraft";
import { federation, rebuild } from "../import/round-trip";
import { createFolder, runCli } from "./run-cli";

const link = "https://specs.apollo.dev/federation/v2.15";
const build = () =>
  buildSubgraph({
    name: "a",
    federation: "2.15",
    types: [describeQuery().field("a", { type: () => String, shareable: true })],
  });

test("a subgraph is built for it, and imported as it", async () => {
  const { sdl } = await build();
  expect(sdl).toContain(link);
  expect((await rebuild(sdl)).sdl).toBe(sdl);
});

test.each([
  ["=2.15.0", 0, /type Query/],
  ["2", 0, /type Query/],
  ["=2.14.4", 1, /links Federation 2\.15, but the config's federation_version is 2\.14/],
])("compose with federation_version: %s exits with %i", async (pin, expected, output) => {
  const entry = (name) =>
    `${name}: { routing_url: "http://127.0.0.1:1", schema: { file: ${name}.graphql } }`;
  const cwd = createFolder({
    "supergraph.yaml": `federation_version: ${pin}\nsubgraphs: { ${entry("a")}, ${entry("b")} }`,
    "a.graphql": (await build()).sdl,
    "b.graphql": `${federation()} type Query { b: Int }`,
  });
  const { code, stdout, stderr } = await runCli(["compose"], { cwd });
  expect([code, stdout + stderr]).toEqual([expected, expect.stringMatching(output)]);
});
