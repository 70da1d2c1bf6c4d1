import { composeSupergraph } from "subgraft/supergraph";
import { mapSupergraph } from "../../src/dev-page/supergraph-map";
import { readSupergraph } from "../../src/supergraph/gateway/supergraph-document";

const imports = "key external requires provides shareable override inaccessible interfaceObject"
  .split(" ")
  .map((name) => `"@${name}"`);
const link = (names = imports) =>
  `extend schema @link(url: "https://specs.apollo.dev/federation/v2.7", import: [${names}])`;

async function mapOf(sdls, { head = link(), url = "http://127.0.0.1:1/graphql" } = {}) {
  const sources = Object.entries(sdls).map(([name, sdl]) => ({ name, url, sdl: head + sdl }));
  const map = mapSupergraph(readSupergraph(await composeSupergraph(sources)));
  const type = (name) => map.types.find((candidate) => candidate.name === name);
  const field = (coordinate) => {
    const [typeName, fieldName] = coordinate.split(".");
    return type(typeName).fields.find(({ name }) => name === fieldName);
  };
  const parts = (coordinate) =>
    Object.fromEntries(field(coordinate).parts.map(({ subgraph, ...part }) => [subgraph, part]));
  return { map, type, field, parts };
}

describe("a shop", () => {
  let shop;
  beforeAll(async () => {
    shop = await mapOf({
      "the products": `
        type Query { products: [Product!]! }
        type Product @key(fields: "id") @key(fields: "sku brand { id }") {
          id: ID!  sku: ID!  brand: Brand!  name: String @shareable  weight: Int  stock: Int
          price: Int @shareable  cost: Int @inaccessible
        }
        type Brand { id: ID!  name: String }
        type User @key(fields: "id") { id: ID!  name: String }`,
      reviews: `
        type Query { reviews: [Review] }
        type Review { product: Product @provides(fields: "name")  author: User }
        type User @key(fields: "id", resolvable: false) { id: ID! }
        type Product @key(fields: "id") {
          id: ID!  name: String @external  weight: Int @external  price: Int @shareable
          postage: Int @requires(fields: "weight")
          stock: Int @override(from: "the products", label: "percent(25)")
        }`,
    });
  });

  test("types are grouped, and the composer's own are left out", () => {
    expect(Object.fromEntries(shop.map.types.map(({ name, group }) => [name, group]))).toEqual({
      Brand: "value",
      Product: "entity",
      Query: "root",
      Review: "value",
      User: "entity",
    });
  });

  test("each subgraph has its keys", () => {
    const keys = (type) => shop.type(type).parts.map(({ subgraph, keys }) => [subgraph, keys]);
    const id = { fields: "id", resolvable: true };
    expect(keys("Product")).toEqual([
      ["reviews", [id]],
      ["the products", [id, { fields: "sku brand { id }", resolvable: true }]],
    ]);
    expect(keys("User")[0]).toEqual(["reviews", [{ fields: "id", resolvable: false }]]);
  });

  test.each([
    ["Product.id", { reviews: { role: "key" }, "the products": { role: "key" } }],
    ["Brand.id", { "the products": { role: "key" } }],
    ["Brand.name", { "the products": { role: "owns" } }],
    ["Product.price", { reviews: { role: "shares" }, "the products": { role: "shares" } }],
    ["Product.weight", { reviews: { role: "external" }, "the products": { role: "owns" } }],
    ["Product.postage", { reviews: { role: "owns", requires: "weight" } }],
    ["Review.product", { reviews: { role: "owns", provides: "name" } }],
    [
      "Product.name",
      {
        reviews: { role: "external", providedBy: ["Review.product"] },
        "the products": { role: "owns" },
      },
    ],
    [
      "Product.stock",
      {
        reviews: { role: "shares", overrides: "the products", overrideLabel: "percent(25)" },
        "the products": { role: "shares", overrideLabel: "percent(25)" },
      },
    ],
  ])("%s", (coordinate, parts) => expect(shop.parts(coordinate)).toEqual(parts));

  test("a field has its type, and is marked if clients cannot see it", () => {
    expect(shop.field("Query.products")).toMatchObject({
      type: "[Product!]!",
      inaccessible: false,
    });
    expect(shop.field("Product.cost").inaccessible).toBe(true);
  });
});

test("a field that an interface object adds is traced to its subgraph", async () => {
  const { parts, type } = await mapOf({
    media: `
      type Query { media: [Media] }
      interface Media @key(fields: "id") { id: ID! }
      type Book implements Media @key(fields: "id") { id: ID! }`,
    stars: `type Media @key(fields: "id") @interfaceObject { id: ID!  stars: Int }`,
  });
  expect(parts("Book.stars")).toEqual({ stars: { role: "owns", through: "Media" } });
  expect(type("Media").parts.map((part) => part.isInterfaceObject)).toEqual([false, true]);
});

test("an overridden field that its old subgraph still needs is marked", async () => {
  const { parts } = await mapOf({
    a: `type Query { t: T }  type T @key(fields: "id") @key(fields: "n") { id: ID!  n: ID! }`,
    b: `type T @key(fields: "id") { id: ID!  n: ID! @override(from: "a") }`,
  });
  expect(parts("T.n")).toEqual({ a: { role: "overridden" }, b: { role: "owns", overrides: "a" } });
});

test("field sets may have braces and fragments, and directives other names", async () => {
  const head = link([
    '"@key"',
    '"@external"',
    '"@provides"',
    '"@shareable"',
    '{ name: "@inaccessible", as: "@hidden" }',
  ]);
  const { parts, field } = await mapOf(
    {
      a: `type T @key(fields: "{ id }") { id: ID!  n: Int @shareable  x: Int @hidden }`,
      b: `
        type Query { u: U @provides(fields: "... on T { n }") }
        union U = T
        type T @key(fields: "id") { id: ID!  n: Int @external }`,
    },
    { head },
  );
  expect(parts("T.id").a.role).toBe("key");
  expect(parts("T.n").b.providedBy).toEqual(["Query.u"]);
  expect(field("T.x").inaccessible).toBe(true);
});

test("a subgraph's URL is shown without its credentials", async () => {
  const url = "https://me:secret@127.0.0.1:1/graphql?token=secret";
  const { map } = await mapOf({ a: "type Query { a: Int }" }, { url });
  expect(map.subgraphs).toEqual([{ name: "a", url: "https://127.0.0.1:1/graphql" }]);
});
