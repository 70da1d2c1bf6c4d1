import { GraphQLID } from "graphql";
import { buildSubgraph, describeConnection, describeObject } from "subgraft/typed";

interface ReviewRow {
  id: number;
  productId: string;
}

interface Context {
  reviewsOf(productIds: string[], afterId: number, limitForEach: number): Promise<ReviewRow[]>;
}

const Product = describeObject<{ id: string }, Context>("Product")
  .key("id")
  .field("id", { type: () => GraphQLID });

const Review = describeObject<ReviewRow>("Review")
  .field("id", { type: () => GraphQLID })
  .field("product", { type: () => Product, foreignKey: "productId" });

const ReviewConnection = describeConnection(Review, { cursor: { id: "int" } });

Product.batchField("reviews", {
  type: () => ReviewConnection,
  args: { page: ReviewConnection.page },
  roots: "id",
  match: "productId",
  resolve: (ids, { page }, db) => db.reviewsOf(ids, page.after?.id ?? 0, page.limit),
});

export default buildSubgraph({ name: "reviews", types: [Product] });
