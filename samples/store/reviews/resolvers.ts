import { GraphQLError } from "graphql";
import type { Kysely } from "kysely";
import { findPage } from "subgraft/kysely";
import {
  Arg,
  BatchResolver,
  Ctx,
  ID,
  Mutation,
  PageArgs,
  Resolver,
  Root,
  Roots,
  Selected,
  Subscription,
  type PageOf,
  type PubSub,
  type Selection,
  type SubscribeResolverData,
} from "subgraft/typed";
import { assertNoNul } from "../platform/nul";
import { untilExpiry, type SignedIn } from "../platform/tokens";
import { selectReviews } from "./queries";
import type { Tables } from "./tables";
import { AddReviewInput, Product, Review, ReviewConnection, User } from "./types";

export interface Context extends SignedIn {
  db: Kysely<Tables>;
  events: PubSub<Topics>;
}

const newestPage = {
  orderBy: [
    { property: "createdAt", direction: "desc" },
    { property: "id", direction: "asc" },
  ],
  limit: 20,
} as const;
const newest = `The newest ${newestPage.limit}, newest first.`;

/** Sent through Redis as JSON, so it has no Dates. Keep its shape: older replicas read it too. */
type ReviewAdded = Pick<Review, "id" | "rating" | "body" | "author"> & {
  createdAt: string;
  product: Product;
};

export interface Topics {
  reviewAdded: [ReviewAdded];
}

@Resolver(() => Review)
export class ReviewResolver {
  @Mutation(() => Review)
  async addReview(
    @Arg("input", () => AddReviewInput) { productId, authorId, rating, body }: AddReviewInput,
    @Ctx() { db, events }: Context,
  ): Promise<Review> {
    const author = await db
      .selectFrom("authors")
      .selectAll()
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

    const createdAt = row.createdAt.toISOString();
    const product = { id: productId };
    const event: ReviewAdded = { id: row.id, rating, body, createdAt, author, product };
    events.publish("reviewAdded", event);
    return { ...row, author };
  }

  @Subscription(() => Review, {
    description: "New reviews of one product, or of all.",
    subscribe({
      args,
      context: { viewer, events },
    }: SubscribeResolverData<unknown, { productId?: string | null }, Context>) {
      assertNoNul(args.productId);
      const isWanted = ({ product }: ReviewAdded) => (args.productId ?? product.id) === product.id;
      return untilExpiry(viewer, events.subscribe("reviewAdded"), isWanted);
    },
  })
  reviewAdded(
    @Root() event: ReviewAdded,
    @Arg("productId", () => ID, { nullable: true }) _productId?: string | null,
  ): Review {
    return { ...event, productId: event.product.id, createdAt: new Date(event.createdAt) };
  }
}

// Product and User need no reference resolver here: their fields need only the key.

@Resolver(() => Product)
export class ProductResolver {
  @BatchResolver(() => [Review], { match: "productId", description: newest })
  reviews(@Roots("id") ids: string[], @Selected() selection: Selection, @Ctx() { db }: Context) {
    const parents = { productId: ids };
    return findPage(db, selectReviews(db), { page: newestPage, selection, parents }).rows();
  }

  @BatchResolver(() => ReviewConnection, { match: "productId", description: "All, newest first." })
  reviewPage(
    @Roots("id") ids: string[],
    @PageArgs() page: PageOf<typeof ReviewConnection>,
    @Selected() selection: Selection,
    @Ctx() { db }: Context,
  ) {
    return findPage(db, selectReviews(db), { page, selection, parents: { productId: ids } });
  }
}

@Resolver(() => User)
export class UserResolver {
  @BatchResolver(() => [Review], { match: "authorId", description: newest })
  reviews(@Roots("id") ids: string[], @Selected() selection: Selection, @Ctx() { db }: Context) {
    const parents = { authorId: ids };
    return findPage(db, selectReviews(db), { page: newestPage, selection, parents }).rows();
  }
}
