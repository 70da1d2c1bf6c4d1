import { GraphQLError } from "graphql";
import type { Kysely } from "kysely";
import {
  Arg,
  Ctx,
  FieldResolver,
  ID,
  Mutation,
  Resolver,
  Root,
  Subscription,
  type PubSub,
  type SubscriptionHandlerData,
} from "type-graphql";
import { newestCount, toReview, type createLoaders } from "./loaders";
import type { Tables } from "./tables";
import { AddReviewInput, Product, Review, User } from "./types";

export interface Context {
  db: Kysely<Tables>;
  events: PubSub;
  reviews: ReturnType<typeof createLoaders>;
}

/** An event may travel as JSON, which has no dates. */
type ReviewAdded = Omit<Review, "createdAt"> & { createdAt: string };

@Resolver(() => Review)
export class ReviewResolver {
  @Mutation(() => Review)
  async addReview(
    @Arg("input", () => AddReviewInput) { productId, authorId, rating, body }: AddReviewInput,
    @Ctx() { db, events }: Context,
  ): Promise<Review> {
    const author = await db
      .selectFrom("authors")
      .select("username")
      .where("id", "=", authorId)
      .executeTakeFirst();
    if (!author) {
      throw new GraphQLError("No user has this authorId.", { extensions: { code: "NOT_FOUND" } });
    }
    const row = await db
      .insertInto("reviews")
      .values({ productId, authorId, rating, body })
      .returningAll()
      .executeTakeFirstOrThrow();

    const review = toReview({ ...row, ...author });
    const event: ReviewAdded = { ...review, createdAt: review.createdAt.toISOString() };
    events.publish("reviewAdded", event);
    return review;
  }

  @Subscription(() => Review, {
    description: "New reviews of one product, or of all.",
    topics: "reviewAdded",
    filter: ({ payload, args }: SubscriptionHandlerData<ReviewAdded>) =>
      (args.productId ?? payload.product.id) === payload.product.id,
  })
  reviewAdded(
    @Root() event: ReviewAdded,
    @Arg("productId", () => ID, { nullable: true }) _productId?: string | null,
  ): Review {
    return { ...event, createdAt: new Date(event.createdAt) };
  }
}

// Product and User need no reference resolver here: the key is all that their fields start from.

@Resolver(() => Product)
export class ProductResolver {
  @FieldResolver(() => [Review], { description: `The newest ${newestCount}, newest first.` })
  reviews(@Root() product: Product, @Ctx() { reviews }: Context): Promise<Review[]> {
    return reviews.ofProduct.load(product.id);
  }
}

@Resolver(() => User)
export class UserResolver {
  @FieldResolver(() => [Review], { description: `The newest ${newestCount}, newest first.` })
  reviews(@Root() user: User, @Ctx() { reviews }: Context): Promise<Review[]> {
    return reviews.ofAuthor.load(user.id);
  }
}
