// What Apollo's subgraph compatibility suite asks of `products`, over HTTP and through a gateway.
import { buildSubgraphSchema } from "@apollo/subgraph";
import { Trace } from "@apollo/usage-reporting-protobuf";
import { buildASTSchema, parse, stripIgnoredCharacters } from "graphql";
import { serveSubgraph } from "subgraft/server";
import { composeSupergraph, serveGateway } from "subgraft/supergraph";
import products from "../../samples/compatibility/subgraph";
import { cleanUpAll } from "../cli/clean-up";

const email = "support@apollographql.com";
const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable", "@external", "@requires"])`;

/** Stand-ins for the suite's other subgraphs. Their numbers differ, which shows who answered. */
const neighbours = {
  users: {
    sdl: `${link}
      type User @key(fields: "email") { name: String, email: ID!, yearsOfEmployment: Int!, totalProductsCreated: Int @shareable }`,
    resolvers: {
      User: {
        __resolveReference: () => ({
          email,
          name: "Stale",
          totalProductsCreated: 40,
          yearsOfEmployment: 8,
        }),
      },
    },
  },
  inventory: {
    sdl: `${link}
      type Query { inventory(id: ID!): Inventory }
      interface Inventory @key(fields: "id") { id: ID! }
      type Shelf implements Inventory @key(fields: "id") { id: ID! }
      type ProductDimension @shareable { weight: Float, size: String }
      type Product @key(fields: "id") { id: ID!, dimensions: ProductDimension @external, parcel: String @requires(fields: "dimensions { size weight }") }`,
    resolvers: {
      Query: { inventory: (_, { id }) => ({ __typename: "Shelf", id }) },
      Product: { parcel: ({ dimensions }) => `${dimensions.size}/${dimensions.weight}` },
    },
  },
};

const running = [];
let subgraph, gateway, supergraph, sdl, text;

async function ask({ url }, query, variables = {}, headers = {}) {
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", accept: "application/json", ...headers },
    body: JSON.stringify({ query, variables }),
  });
  expect([response.status, response.headers.get("content-type")]).toEqual([
    200,
    expect.stringMatching(/^application\/json/),
  ]);
  return response.json();
}

async function entities(type, selection, keys) {
  const query = `query ($all: [_Any!]!) { _entities(representations: $all) { ... on ${type} { ${selection} } } }`;
  const { data, errors } = await ask(subgraph, query, {
    all: keys.map((key) => ({ __typename: type, ...key })),
  });
  expect(errors).toBeUndefined();
  return data._entities;
}

beforeAll(async () => {
  running.push((subgraph = await serveSubgraph(await products, { port: 0 })));
  // The suite asks at the root path.
  sdl = (await ask({ url: new URL("/", subgraph.url) }, "{ _service { sdl } }")).data._service.sdl;
  text = stripIgnoredCharacters(sdl);
  const sources = [{ name: "products", sdl, url: subgraph.url }];
  for (const [name, { sdl, resolvers }] of Object.entries(neighbours)) {
    const schema = buildSubgraphSchema([{ typeDefs: parse(sdl), resolvers }]);
    const server = await serveSubgraph({ name, sdl, schema, locate: () => undefined }, { port: 0 });
    running.push(server);
    sources.push({ name, sdl, url: server.url });
  }
  supergraph = await composeSupergraph(sources);
  running.push((gateway = await serveGateway(supergraph, { port: 0 })));
});

afterAll(() => cleanUpAll(running.map(({ stop }) => stop)));

describe("the SDL, which the suite matches as text", () => {
  test("has the expected fields, arguments and types", () => {
    const schema = buildASTSchema(parse(sdl), { assumeValidSDL: true });
    const fieldsOf = (name) =>
      Object.values(schema.getType(name).getFields())
        .map(
          (it) =>
            `${it.name}${it.args.map((arg) => `(${arg.name} ${arg.type})`).join("")} ${it.type}`,
        )
        .join(", ");
    const expected = {
      Query:
        "product(id ID!) Product, deprecatedProduct(sku String!)(package String!) DeprecatedProduct",
      Product:
        "id ID!, sku String, package String, variation ProductVariation, dimensions ProductDimension, createdBy User, notes String, research [ProductResearch!]!",
      DeprecatedProduct: "sku String!, package String!, reason String, createdBy User",
      ProductVariation: "id ID!",
      ProductResearch: "study CaseStudy!, outcome String",
      CaseStudy: "caseNumber ID!, description String",
      ProductDimension: "size String, weight Float, unit String",
      User: "email ID!, name String, totalProductsCreated Int, yearsOfEmployment Int!, averageProductsCreatedPerYear Int",
      Inventory: "id ID!, deprecatedProducts [DeprecatedProduct!]!",
    };
    expect(Object.fromEntries(Object.keys(expected).map((name) => [name, fieldsOf(name)]))).toEqual(
      expected,
    );
  });

  test.each([
    "type Query{",
    'type User@extends@key(fields:"email"){',
    'type DeprecatedProduct@key(fields:"sku package"){',
    'type ProductResearch@key(fields:"study { caseNumber }"){',
    'type Product@key(fields:"id")@key(fields:"sku package")@key(fields:"sku variation { id }")@custom{',
    'type Inventory@key(fields:"id")@interfaceObject{',
    "type ProductDimension@shareable{",
    'averageProductsCreatedPerYear:Int@requires(fields:"totalProductsCreated yearsOfEmployment")',
    'createdBy:User@provides(fields:"totalProductsCreated")',
    'name:String@override(from:"users")',
    'notes:String@tag(name:"internal")',
    "unit:String@inaccessible",
    '@link(url:"https://myspecs.dev/myCustomDirective/v1.0" import:["@custom"])@composeDirective(name:"@custom")',
    "directive@custom on OBJECT",
    '@deprecated(reason:"Use product query instead")',
  ])("holds %s", (part) => {
    expect(text).toContain(part);
  });

  test("links to federation once, at 2.3, and prefixes nothing", () => {
    expect(text.match(/specs\.apollo\.dev\/federation\/[^"]*/g)).toEqual([
      "specs.apollo.dev/federation/v2.3",
    ]);
    expect(/import:\[(.*?)\]/.exec(text)[1].replace(/["@]/g, "").split(" ").sort().join(" ")).toBe(
      "composeDirective extends external inaccessible interfaceObject key override provides requires shareable tag",
    );
    expect(text).not.toContain("federation__");
  });
});

describe("the subgraph", () => {
  test("resolves a key of one field", async () => {
    expect(await entities("User", "email name", [{ email }, { email: "nobody" }])).toEqual([
      { email, name: "Jane Smith" },
      null,
    ]);
  });

  test("resolves a key of two fields", async () => {
    const key = { sku: "apollo-federation-v1", package: "@apollo/federation-v1" };
    expect(
      await entities("DeprecatedProduct", "sku package reason createdBy { email }", [
        key,
        { ...key, package: "x" },
      ]),
    ).toEqual([{ ...key, reason: "Migrate to Federation V2", createdBy: { email } }, null]);
  });

  test("resolves a nested key", async () => {
    const keys = ["1235", "1234"].map((caseNumber) => ({ study: { caseNumber } }));
    expect(
      await entities("ProductResearch", "study { caseNumber description } outcome", keys),
    ).toEqual([
      { study: { caseNumber: "1235", description: "Studio Study" }, outcome: null },
      { study: { caseNumber: "1234", description: "Federation Study" }, outcome: null },
    ]);
  });

  test("resolves all three keys of Product in one call", async () => {
    const found = await entities("Product", "id sku", [
      { id: "apollo-federation" },
      { sku: "federation", package: "@apollo/federation" },
      { sku: "studio", variation: { id: "platform" } },
      { sku: "studio", package: "" },
      { sku: "studio", variation: { id: "OSS" } },
    ]);
    const [federation, studio] = ["federation", "studio"].map((sku) => ({
      id: `apollo-${sku}`,
      sku,
    }));
    expect(found).toEqual([federation, federation, studio, studio, null]);
  });

  test("computes the average from what the gateway sends", async () => {
    const sent = [1337, 0, null].map((totalProductsCreated) => ({
      email,
      totalProductsCreated,
      yearsOfEmployment: 10,
    }));
    const found = await entities("User", "average: averageProductsCreatedPerYear", sent);
    expect(found).toEqual([{ average: 134 }, { average: 0 }, { average: null }]);
  });

  test("answers provided and inaccessible fields itself", async () => {
    const query =
      '{ product(id: "apollo-federation") { createdBy { totalProductsCreated } dimensions { unit } notes } }';
    expect(await ask(subgraph, query)).toEqual({
      data: {
        product: {
          createdBy: { totalProductsCreated: 1337 },
          dimensions: { unit: "kg" },
          notes: null,
        },
      },
    });
  });

  test("answers the deprecated query", async () => {
    const query =
      '{ deprecatedProduct(sku: "apollo-federation-v1", package: "@apollo/federation-v1") { reason } }';
    expect(await ask(subgraph, query)).toEqual({
      data: { deprecatedProduct: { reason: "Migrate to Federation V2" } },
    });
  });

  test("sends a trace when asked, even of __typename alone", async () => {
    const reply = await ask(
      subgraph,
      "query { __typename }",
      {},
      { "apollo-federation-include-trace": "ftv1" },
    );
    expect(reply).toEqual({
      data: { __typename: "Query" },
      extensions: { ftv1: expect.any(String) },
    });
    expect(Trace.decode(Buffer.from(reply.extensions.ftv1, "base64")).durationNs).toBeGreaterThan(
      0,
    );
  });
});

describe("through a gateway", () => {
  test.each([
    [
      "@requires",
      "createdBy { email averageProductsCreatedPerYear }",
      { createdBy: { email, averageProductsCreatedPerYear: expect.any(Number) } },
    ],
    ["@override", "createdBy { name }", { createdBy: { name: "Jane Smith" } }],
    [
      "@shareable",
      "dimensions { size weight } parcel",
      { dimensions: { size: "small", weight: 1 }, parcel: "small/1" },
    ],
  ])("%s holds", async (_directive, selection, product) => {
    expect(await ask(gateway, `{ product(id: "apollo-federation") { ${selection} } }`)).toEqual({
      data: { product },
    });
  });

  test("@interfaceObject adds a field to another subgraph's interface", async () => {
    expect(
      await ask(gateway, '{ inventory(id: "apollo-oss") { deprecatedProducts { sku reason } } }'),
    ).toEqual({
      data: {
        inventory: {
          deprecatedProducts: [{ sku: "apollo-federation-v1", reason: "Migrate to Federation V2" }],
        },
      },
    });
  });

  test("@custom reaches the supergraph, and the inaccessible field does not reach clients", () => {
    expect(supergraph.sdl).toMatch(/type Product\b[^]*?@custom/);
    expect(
      Object.keys(supergraph.apiSchema.getType("ProductDimension").getFields()).sort(),
    ).toEqual(["size", "weight"]);
  });
});
