import {
  Arg,
  buildSubgraph,
  createPubSub,
  Field,
  ID,
  Int,
  Mutation,
  ObjectType,
  Resolver,
  Root,
  Subscription,
} from "subgraft/typed";

@ObjectType()
class Review {
  @Field(() => ID) productId!: string;
  @Field(() => Int) rating!: number;
}

const pubSub = createPubSub<{ reviewAdded: [productId: string, review: Review] }>();

@Resolver()
class ReviewResolver {
  @Mutation(() => Review)
  addReview(
    @Arg("productId", () => ID) productId: string,
    @Arg("rating", () => Int) rating: number,
  ) {
    const review = { productId, rating };
    pubSub.publish("reviewAdded", productId, review);
    return review;
  }

  @Subscription(() => Review, { topics: "reviewAdded", topicId: ({ args }) => args.productId })
  reviewAdded(@Arg("productId", () => ID) _productId: string, @Root() review: Review) {
    return review;
  }

  @Subscription(() => Review, {
    topics: "reviewAdded",
    topicId: ({ args }) => args.productId,
    filter: ({ payload }) => payload.rating <= 2,
  })
  complaintAdded(@Arg("productId", () => ID) _productId: string, @Root() review: Review) {
    return review;
  }
}

export default buildSubgraph({
  name: "reviews",
  resolvers: [ReviewResolver],
  pubSub,
  federation: "2.4",
});
