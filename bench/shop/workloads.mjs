// Each workload is a request, the data that it must get, and requests that must be refused.
// `everyPeer` marks those that the slow peers run too, and `floorOnly` one that no peer runs.
import * as shop from "./data.mjs";

function entities(count, operationName, fields, extra, expected) {
  const products = shop.firstProducts(count);
  const representations = products.map((row) => ({
    __typename: "Product",
    id: row.id,
    ...extra(row),
  }));
  const query = `query ${operationName}($representations: [_Any!]!) { _entities(representations: $representations) { ... on Product { ${fields} } } }`;
  return {
    body: { query, operationName, variables: { representations } },
    data: { _entities: products.map(expected) },
  };
}

export function storedEntities(count) {
  const expected = (row) => ({ ...row, label: shop.labelOf(row) });
  return {
    title: `${count.toLocaleString("en")} ${count === 1 ? "entity" : "entities"}`,
    ...entities(count, "Entities", "id name price stock available label", () => ({}), expected),
  };
}

function requiringEntities() {
  const weigh = (row) => ({ weight: row.stock + 1 });
  const expected = (row) => ({ name: row.name, shipping: shop.shippingOf(weigh(row)) });
  return {
    title: "100 with @requires",
    ...entities(100, "Requires", "name shipping", weigh, expected),
  };
}

async function batchedList() {
  const reviews = await Promise.all(shop.firstProducts(100).map(shop.reviewsOf));
  const expected = ({ id }, index) => ({ id, recentReviews: reviews[index] });
  return {
    title: "100 with a batched list",
    ...entities(100, "Batched", "id recentReviews { id body rating }", () => ({}), expected),
  };
}

async function nestedList() {
  const query =
    "query Nested($first: Int!) { products(first: $first) { id name reviews { id body rating } } }";
  const withReviews = async (row) => ({
    id: row.id,
    name: row.name,
    reviews: await shop.reviewsOf(row),
  });
  return {
    title: "Nested list",
    body: { query, operationName: "Nested", variables: { first: 50 } },
    data: { products: await Promise.all(shop.firstProducts(50).map(withReviews)) },
  };
}

function mutation(title, field, headers) {
  const query = `mutation ${field}($input: ReviewInput!) { ${field}(input: $input) { id body rating } }`;
  const bodyWith = (input) => ({ query, operationName: field, variables: { input } });
  const input = { body: "Does what it says.", rating: 4 };
  return {
    title,
    headers,
    body: bodyWith(input),
    data: { [field]: shop.saveReview(input) },
    refused: [
      { headers, body: bodyWith({ ...input, rating: 6 }) },
      { headers, body: bodyWith({ ...input, body: "" }) },
      ...(headers ? [{ body: bodyWith(input) }] : []),
    ],
  };
}

/** For the gateways. The stock and the reviews each come from a subgraph of their own. */
export const acrossSubgraphs = {
  title: "20 products from three subgraphs",
  body: {
    query:
      "query Across($first: Int!) { products(first: $first) { id name price stock available reviews { id body rating } } }",
    operationName: "Across",
    variables: { first: 20 },
  },
  data: {
    products: await Promise.all(
      shop.firstProducts(20).map(async (row) => ({ ...row, reviews: await shop.reviewsOf(row) })),
    ),
  },
};

export const workloads = {
  "entities-1": storedEntities(1),
  "entities-100": { ...storedEntities(100), everyPeer: true },
  "entities-1000": { ...storedEntities(1000), everyPeer: true },
  "entities-10000": { ...storedEntities(10_000), floorOnly: true },
  requires: requiringEntities(),
  batched: { ...(await batchedList()), everyPeer: true },
  nested: await nestedList(),
  mutation: mutation("Validated mutation", "addReview"),
  guarded: mutation("Guarded mutation", "addMemberReview", { authorization: shop.token }),
};

export const headlineWorkloads = [
  "entities-1",
  "entities-100",
  "entities-1000",
  "batched",
  "nested",
];
