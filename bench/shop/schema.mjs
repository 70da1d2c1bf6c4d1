// The shop for the schema-first servers.
import * as shop from "./data.mjs";

export const typeDefs = `
  type Product @key(fields: "id") {
    id: ID!
    name: String!
    price: Float!
    stock: Int!
    available: Boolean!
    label: String!
    weight: Float! @external
    shipping: Float! @requires(fields: "weight")
    reviews: [Review!]!
    recentReviews: [Review!]!
  }
  type Review { id: ID!  body: String!  rating: Int! }
  input ReviewInput { body: String!  rating: Int! }
  type Query { products(first: Int!): [Product!]! }
  type Mutation {
    addReview(input: ReviewInput!): Review!
    addMemberReview(input: ReviewInput!): Review!
  }`;

export const resolvers = {
  Product: { label: shop.labelOf, shipping: shop.shippingOf, reviews: shop.reviewsOf },
  Query: { products: (_root, { first }) => shop.firstProducts(first) },
  Mutation: {
    addReview: (_root, { input }) => shop.saveReview(shop.checkedReview(input)),
    addMemberReview(_root, { input }, context) {
      shop.assertMember(context);
      return shop.saveReview(shop.checkedReview(input));
    },
  },
};
