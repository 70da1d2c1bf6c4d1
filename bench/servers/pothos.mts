// Pothos with its federation plugin.
import SchemaBuilder from "@pothos/core";
import DirectivesPlugin from "@pothos/plugin-directives";
import FederationPlugin from "@pothos/plugin-federation";
import * as shop from "../shop/data.mjs";
import { resolvers } from "../shop/schema.mjs";
import { serveOnApollo } from "./apollo-server.mjs";
import { contextWithLoader, loadProduct, loadRecentReviews } from "./loader.mjs";

export function start() {
  const builder = new SchemaBuilder({
    plugins: [DirectivesPlugin, FederationPlugin],
    defaultFieldNullability: false,
    defaultInputFieldRequiredness: true,
  });
  const Review = builder.objectRef("Review").implement({
    fields: (t) => ({
      id: t.exposeID("id"),
      body: t.exposeString("body"),
      rating: t.exposeInt("rating"),
    }),
  });
  const ReviewInput = builder.inputType("ReviewInput", {
    fields: (t) => ({ body: t.string(), rating: t.int() }),
  });
  const Product = builder.externalRef("Product", builder.selection("id"), loadProduct);
  Product.implement({
    externalFields: (t) => ({ weight: t.float() }),
    fields: (t) => ({
      id: t.exposeID("id"),
      name: t.exposeString("name"),
      price: t.exposeFloat("price"),
      stock: t.exposeInt("stock"),
      available: t.exposeBoolean("available"),
      label: t.string({ resolve: shop.labelOf }),
      shipping: t.float({ requires: builder.selection("weight"), resolve: shop.shippingOf }),
      reviews: t.field({ type: [Review], resolve: shop.reviewsOf }),
      recentReviews: t.field({ type: [Review], resolve: loadRecentReviews }),
    }),
  });
  builder.queryType({
    fields: (t) => ({
      products: t.field({
        type: [Product],
        args: { first: t.arg.int() },
        resolve: resolvers.Query.products,
      }),
    }),
  });
  builder.mutationType({
    fields: (t) => {
      const field = (resolve) =>
        t.field({ type: Review, args: { input: t.arg({ type: ReviewInput }) }, resolve });
      const { addReview, addMemberReview } = resolvers.Mutation;
      return { addReview: field(addReview), addMemberReview: field(addMemberReview) };
    },
  });
  return serveOnApollo({ schema: builder.toSubGraphSchema({}) }, contextWithLoader);
}
