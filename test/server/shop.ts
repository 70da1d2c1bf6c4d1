import { buildSchema, GraphQLError } from "graphql";

const sdl = `
  scalar _Any
  union _Entity = Product
  type _Service { sdl: String }
  enum Size { SMALL LARGE }
  input Filter { size: Size, and: [Filter!] }
  type Product { id: ID!, name: String, broken: String!, related: Product }
  type Query {
    _service: _Service!
    _entities(representations: [_Any!]!): [_Entity]!
    product(id: ID! = 1, filter: Filter): Product
    echo(value: _Any): _Any
    user: String
    crash: String
    crashLater: String
    throwText: String
    refuse: String
    teapot: String
    badInt: Int
    bigInt: _Any
    call: String
  }
  type Mutation { rename(name: String!): Product }
  type Subscription { event: String, product: Product }
`;

const product = (id) => ({ __typename: "Product", id, name: `Prödüct ${id}`, broken: null });

const fail = (error) => () => {
  throw error;
};

const resolvers = {
  Query: {
    _service: () => ({ sdl }),
    _entities: (_, { representations }) => representations.map(({ id }) => product(id)),
    product: async (_, { id }) => product(id),
    echo: (_, { value }) => value,
    user: (_, __, context) => context.user,
    crash: fail(new Error("password=hunter2")),
    crashLater: () => Promise.reject(new Error("password=hunter2")),
    throwText: fail("password=hunter2"),
    refuse: fail(new GraphQLError("Not for you", { extensions: { code: "FORBIDDEN", hint: 1 } })),
    teapot: fail(
      new GraphQLError("Short and stout", {
        extensions: { http: { status: 418, headers: new Map([["x-tea", "green"]]) } },
      }),
    ),
    badInt: () => ({ password: "hunter2" }),
    bigInt: () => 1n,
    call: (_, __, context) => context.call(),
  },
  Product: { related: ({ id }) => product(Number(id) + 1) },
  Mutation: {
    // A thenable that is not a Promise, as query builders return.
    rename: (_, { name }) => thenable(Promise.resolve({ ...product(1), name })),
  },
};

function thenable(promise) {
  return { then: (...handlers) => thenable(promise.then(...handlers)) };
}

/** A subgraph made with plain graphql-js. `call` and the subscriptions run what the context holds. */
export function shop() {
  const schema = buildSchema(sdl);
  for (const [type, fields] of Object.entries(resolvers)) {
    for (const [name, resolve] of Object.entries(fields)) {
      schema.getType(type).getFields()[name].resolve = resolve;
    }
  }
  for (const field of Object.values(schema.getSubscriptionType().getFields())) {
    field.subscribe = (_, __, context) => context.events();
    field.resolve = (event) => event;
  }
  return { name: "shop", schema, sdl, locate: () => undefined };
}

export const entitiesQuery =
  "query ($r: [_Any!]!) { _entities(representations: $r) { ... on Product { id } } }";

export const representations = (count) =>
  Array.from({ length: count }, (_, id) => ({ __typename: "Product", id }));
