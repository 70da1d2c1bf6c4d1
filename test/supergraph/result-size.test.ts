import { createServer } from "node:http";
import { listenOn, post } from "../server/clients";
import { serveSupergraph } from "./served";

const answering = (data) =>
  listenOn(
    createServer((req, res) => req.resume().on("end", () => res.end(JSON.stringify({ data })))),
    "/graphql",
  );

/** The gateway fetches the one distinct entity once, and repeats its value for every item. */
async function serveRepeated(text, count) {
  const link =
    'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])';
  const items = Array.from({ length: count }, () => ({ __typename: "Item", id: "1" }));
  const subgraphs = [
    {
      name: "items",
      sdl: `${link} type Query { items: [Item] } type Item @key(fields: "id") { id: ID! }`,
      url: await answering({ items }),
    },
    {
      name: "texts",
      sdl: `${link} scalar Json type Item @key(fields: "id") { id: ID! text: String json: Json }`,
      url: await answering({ _entities: [{ text, json: { text } }] }),
    },
  ];
  return serveSupergraph(subgraphs, { limits: { resultBytes: 100_000 } });
}

test.each([
  "{ items { text } }",
  "{ items { json } }",
  '{ items { text } __type(name: "Item") { name } }',
])("a repeated entity counts towards limits.resultBytes each time: %s", async (query) => {
  const text = "x".repeat(2000);
  const small = await post((await serveRepeated(text, 10)).url, query);
  expect(small.body.errors).toBeUndefined();
  expect(small.body.data.items).toHaveLength(10);
  const large = await post((await serveRepeated(text, 100)).url, query);
  expect(large.body).toMatchObject({
    data: null,
    errors: [{ extensions: { limit: "resultBytes" } }],
  });
});
