// Two small subgraphs that share Product, with state of their own for each test.
import { EventEmitter, on } from "node:events";
import { GraphQLError } from "graphql";
import {
  buildSubgraph,
  describeMutation,
  describeObject,
  describeQuery,
  describeSubscription,
} from "subgraft";
import { ID } from "type-graphql";

export const refusal = (message, code) => new GraphQLError(message, { extensions: { code } });

export async function buildShop() {
  const names = new Map(Object.entries({ 1: "Table", 2: "Chair", 3: "Lamp" }));
  const bodies = new Map(Object.entries({ 1: ["Sturdy"], 2: ["Wobbly", "Cheap"], 3: [] }));
  /** What finding a product's reviews throws or waits for, by id. */
  const traps = new Map();
  const bus = new EventEmitter();
  const find = (id) => (names.has(id) ? { id, name: names.get(id) } : null);

  const Product = describeObject("Product")
    .key("id")
    .field("id", { type: () => ID })
    .field("name", { type: () => String })
    .resolveReference(({ id }) => find(id));
  const products = await buildSubgraph({
    name: "products",
    types: [
      Product,
      describeQuery()
        .field("products", { type: () => [Product], resolve: () => [...names.keys()].map(find) })
        .field("header", {
          type: () => String,
          nullable: true,
          args: { name: { type: () => String } },
          resolve: (_, { name }, { req }) => req.headers[name],
        })
        .field("user", { type: () => String, nullable: true, resolve: (_, __, { user }) => user }),
      describeMutation()
        .field("setHeader", {
          type: () => Boolean,
          args: { name: { type: () => String }, values: { type: () => [String] } },
          resolve: (_, { name, values }, { res }) => Boolean(res.setHeader(name, values)),
        })
        .field("rename", {
          type: () => Boolean,
          args: { id: { type: () => ID }, name: { type: () => String } },
          resolve: (_, { id, name }) => Boolean(names.set(id, name)),
        }),
    ],
  });

  const Review = describeObject("Review")
    .field("body", { type: () => String })
    .field("product", { type: () => Reviewed, nullable: true });
  const Reviewed = describeObject("Product")
    .key("id")
    .field("id", { type: () => ID })
    .field("reviews", {
      type: () => [Review],
      nullable: true,
      resolve: ({ id }) => bodies.get(id).map((body) => ({ body, product: { id } })),
    })
    .resolveReference(async ({ id }, context) => {
      await traps.get(id)?.(context);
      return { id };
    });
  const reviews = await buildSubgraph({
    name: "reviews",
    types: [
      Reviewed,
      describeMutation().field("addReview", {
        type: () => Review,
        args: { id: { type: () => ID }, body: { type: () => String } },
        resolve(_, { id, body }) {
          bodies.get(id)?.push(body);
          bus.emit("review", { body, product: { id } });
          return { body, product: { id } };
        },
      }),
      describeSubscription().field("reviewAdded", {
        type: () => Review,
        subscribe: () => on(bus, "review"),
        resolve: ([review]) => review,
      }),
    ],
  });
  return { products, reviews, names, bodies, traps, bus };
}

export const addReview = (id, body) =>
  `mutation { addReview(id: ${id}, body: "${body}") { body } }`;
export const reviewAdded = "subscription { reviewAdded { body product { name } } }";
export const passSource = { context: (source) => ({ ...source }) };

const imports = [
  "key",
  "external",
  "requires",
  "provides",
  "shareable",
  "override",
  "inaccessible",
];

/** A subgraph in SDL, for composing or mocking. */
export function federated(name, types, mocks?, more = []) {
  const names = JSON.stringify([...imports, ...more].map((directive) => `@${directive}`));
  const link = `@link(url: "https://specs.apollo.dev/federation/v2.9", import: ${names})`;
  return { name, sdl: `extend schema ${link}\n${types}`, ...(mocks && { mocks }) };
}
