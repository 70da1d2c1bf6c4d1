import {
  Arg,
  buildSubgraph,
  createPubSub,
  Field,
  ID,
  Int,
  Mutation,
  ObjectType,
  Query,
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

const reviews: Review[] = [];

@Resolver()
class ReviewResolver {
  @Query(() => [Review])
  reviews() {
    return reviews;
  }

  @Mutation(() => Review)
  addReview(
    @Arg("productId", () => ID) productId: string,
    @Arg("rating", () => Int) rating: number,
  ) {
    const review = { productId, rating };
    reviews.push(review);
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
