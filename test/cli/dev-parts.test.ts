import { parse, validate } from "graphql";
import { composeSupergraph } from "subgraft/supergraph";
import { Recomposer } from "../../src/cli/dev/recomposer";
import { sampleQueries } from "../../src/cli/dev/sample-queries";
import { productSdl } from "./modules";

const sourcesOf = (...sdls) =>
  sdls.map((sdl, index) => ({ name: `s${index}`, sdl, url: `http://localhost:${index + 1}` }));

async function samplesOf(...sdls) {
  const supergraph = await composeSupergraph(sourcesOf(...sdls));
  const queries = sampleQueries(supergraph);
  expect(queries.flatMap((query) => validate(supergraph.apiSchema, parse(query)))).toEqual([]);
  return queries;
}

test("the first sample query crosses the most subgraphs, also through a page", async () => {
  const [first] = await samplesOf(
    `${productSdl("name: String, size: Int")} type Page { nodes: [Product], total: Int }
     type Query { version: String, one(id: ID!): Product, page: Page }`,
    `${productSdl("reviews: [Review], old: Int @deprecated")} type Review { body: String, of: Product }`,
    productSdl("secret: Int @inaccessible, price(in: String!): Int, inStock: Boolean"),
  );
  expect(first).toMatch(
    /^\{ page \{ total nodes \{ id name reviews \{ body .*\} inStock \} \} \}$/,
  );
});

test("a sample query goes through a field of its own subgraph to reach another", async () => {
  const [first] = await samplesOf(
    `${productSdl("")} type Part { a: ID }
     type Query { orders: [Order] } type Order { a: ID, b: ID, name: ID, part: Part, of: Product }`,
    productSdl("inStock: Boolean"),
  );
  expect(first).toBe("{ orders { name a of { id inStock } } }");
});

test("sample queries guess simple arguments, and pass over the others", async () => {
  const sdl = `type Query { a(id: ID!, e: E!): U, b(in: In!): ID } enum E { X }
    input In { x: ID } union U = A type A { x: ID }`;
  expect(await samplesOf(sdl)).toEqual(['{ a(id: "1", e: X) { __typename } }']);
});

test("a subgraph that only moved gives what composing again would, without composing", async () => {
  const compose = jest.fn(async ({ sources }) => ({
    ...(await composeSupergraph(sources)),
    apiSchema: () => undefined,
  }));
  const recomposer = new Recomposer(compose);
  const config = {};
  const before = sourcesOf("type Query { a: ID }", "type Query { b: ID }");
  const after = before.map((source, index) => ({ ...source, url: before[1 - index].url + "/$&" }));
  await recomposer.compose(before, config);
  const second = await recomposer.compose(after, config);
  expect(second.sdl).toBe((await composeSupergraph(after)).sdl);
  expect(compose).toHaveBeenCalledTimes(1);
});
