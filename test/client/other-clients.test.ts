import { ApolloClient, HttpLink, InMemoryCache } from "@apollo/client";
import { cacheExchange, Client, fetchExchange } from "@urql/core";
import { Source } from "graphql";
import { checkDocuments } from "../../src/codegen/operations/check-documents";
import { readDocuments } from "../../src/codegen/operations/find-documents";
import { toTypedDocuments } from "../../src/codegen/operations/typed-documents";
import { CardFragmentDoc, EchoDocument, GetBookDocument } from "./library/generated";
import { composeLibrary, day, serveLibrary } from "./library/serve";
import { recordingFetch } from "./mock-server";

let library;
beforeAll(async () => (library = await serveLibrary()));
afterAll(() => library.stop());

const card = { __typename: "Book", title: "Dune", format: "PAPER", addedAt: day(1) };

function apollo(fetch) {
  const cache = new InMemoryCache({ possibleTypes: { Item: ["Book", "Film"] } });
  const link = new HttpLink({ uri: library.url, fetch });
  return new ApolloClient({ cache, link, devtools: { enabled: false } });
}

test("Apollo Client runs the documents, and reads a fragment from its cache", async () => {
  const client = apollo();
  const { data } = await client.query({ query: GetBookDocument, variables: { id: "1" } });
  expect(data).toEqual({ book: { id: "1", ...card } });
  const fragment = { id: "Book:1", fragment: CardFragmentDoc, fragmentName: "card" };
  expect(client.readFragment(fragment)).toEqual(card);
  const echoed = await client.query({ query: EchoDocument, variables: { at: day(2) } });
  expect(echoed.data).toEqual({ echo: { at: day(2) } });
});

test("urql runs the documents", async () => {
  const exchanges = [cacheExchange, fetchExchange];
  // The gateway refuses a plain GET, which any page could forge.
  const urql = new Client({ url: library.url, exchanges, preferGetMethod: false });
  const { data, error } = await urql.query(GetBookDocument, { id: "1" });
  expect({ data, error }).toEqual({ data: { book: { id: "1", ...card } } });
});

test("with --typename, Apollo Client sends the very text that the manifest has", async () => {
  const sources = [
    ...readDocuments([`${__dirname}/library/operations`]),
    new Source("query Kinds { items { __typename id } }"),
  ];
  const { definitions } = checkDocuments(sources, await composeLibrary());
  const queries = toTypedDocuments(definitions, { addTypename: true }).filter(({ definition }) =>
    ["GetBook", "Everything", "Kinds"].includes(definition.name.value),
  );
  expect(queries).toHaveLength(3);
  for (const { document, text } of queries) {
    const { bodies, fetch } = recordingFetch();
    const query = JSON.parse(JSON.stringify(document, (key, v) => (key === "loc" ? undefined : v)));
    await apollo(fetch).query({ query, variables: { id: "1" }, fetchPolicy: "no-cache" });
    expect(bodies.map((body) => body.query)).toEqual([text]);
  }
});
