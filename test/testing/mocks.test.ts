import { testSupergraph } from "subgraft/testing";
import { checkSubgraph, checkSupergraph } from "../../docs/examples/testing/checks";
import { addReview } from "../../docs/examples/testing/typed";
import { buildShop, federated, refusal } from "../supergraph/shop";

const types = `
  scalar DateTime
  scalar Money
  enum Size { HIDDEN @inaccessible SMALL LARGE }
  interface Pet { name: String! }
  type Cat implements Pet { name: String! }
  type Dog implements Pet { name: String! tricks: Int! }
  type User @key(fields: "id") {
    id: ID! name: String age: Int! karma: Float! admin: Boolean! size: Size!
    joined: DateTime! credit: Money! pets: [Pet!]! }
  type Query { me: User users: [User!]! user(id: ID!): User }
  type Subscription { joined: User }`;
const mocked = (mocks?) => testSupergraph([federated("accounts", types, mocks)]);

test("what is not mocked is a placeholder of the right type", async () => {
  const graph = await mocked();
  const query = "{ users { id } me { name age karma admin size joined credit pets { name } } }";
  expect((await graph.execute(query)).data).toEqual({
    users: [{ id: "1" }, { id: "2" }],
    me: {
      name: "User.name",
      age: 1,
      karma: 1.5,
      admin: true,
      size: "SMALL",
      joined: "2000-01-01T00:00:00.000Z",
      credit: "User.credit",
      pets: [{ name: "Cat.name" }, { name: "Cat.name" }],
    },
  });
});

test("mocks give values, read arguments and headers, and may be null or fail", async () => {
  const graph = await mocked({
    Query: {
      me: (_args, { headers }) => ({ id: headers.authorization, name: "Me" }),
      user: ({ id }) => (id === "bad" ? Promise.reject(refusal("No.", "NO")) : { id }),
    },
    User: async ({ id }) =>
      id === "gone" ? null : { name: `User ${id}`, pets: [{ __typename: "Dog" }] },
    Dog: { tricks: 3 },
    Money: "9.99",
  });
  const result = await graph.execute(
    `{ me { id name credit pets { ... on Dog { tricks } } }
       a: user(id: "7") { name } b: user(id: "gone") { name } c: user(id: "bad") { name } }`,
    { headers: { authorization: "ann" } },
  );
  expect(result).toEqual({
    data: {
      me: { id: "ann", name: "Me", credit: "9.99", pets: [{ tricks: 3 }] },
      a: { name: "User 7" },
      b: null,
      c: null,
    },
    errors: [{ message: "No.", path: ["c"], extensions: { code: "NO", subgraph: "accounts" } }],
  });
});

test("a mocked subscription gives its events and ends", async () => {
  const graph = await mocked({ Subscription: { joined: [{ name: "Ann" }, {}] } });
  const events = await graph.subscribe("subscription { joined { name } }");
  expect((await events.take(5)).map(({ data }) => data.joined.name)).toEqual(["Ann", "User.name"]);
  await graph.stop();
});

test("a Federation 1 neighbour, as its _service prints it, extends a real subgraph", async () => {
  const sdl = `
    scalar _Any
    union _Entity = Product
    type _Service { sdl: String }
    extend type Query { _entities(representations: [_Any!]!): [_Entity]! _service: _Service! }
    extend type Product @key(fields: "id") {
      id: ID! @external name: String! @external slug: String! @requires(fields: "name") }`;
  const mocks = { Product: ({ id, name }) => ({ slug: `${id}-${name}` }) };
  const graph = await testSupergraph([(await buildShop()).products, { name: "seo", sdl, mocks }]);
  expect((await graph.execute("{ products { slug } }")).data.products).toEqual(
    ["1-Table", "2-Chair", "3-Lamp"].map((slug) => ({ slug })),
  );
});

test.each([
  [{ Usr: {} }, /"accounts" name the type "Usr".*Did you mean "User"/],
  [{ User: { nmae: "Ann" } }, /"User.nmae".*Did you mean "name"/],
  [{ User: "Ann" }, /must give User an object of fields/],
])("a wrong mock is refused: %j", async (mocks, message) => {
  await expect(mocked(mocks)).rejects.toThrow(message);
});

test("the examples in the docs hold", async () => {
  await expect(checkSubgraph()).resolves.toBeUndefined();
  await expect(checkSupergraph()).resolves.toBeUndefined();
  expect(await addReview()).toBe("Fine");
});

test("a file in the variables is refused, since JSON would send it as {}", async () => {
  const graph = await testSupergraph([{ name: "a", sdl: "scalar J type Query { a(j: J): ID }" }]);
  const variables = { j: { photo: new File(["x"], "x.png") } };
  await expect(graph.execute("query ($j: J) { a(j: $j) }", { variables })).rejects.toThrow(
    'a File at "photo"',
  );
});
