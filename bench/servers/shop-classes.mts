// The shop as type-graphql classes, the same for subgraft and for type-graphql's own recipe.
import * as shop from "../shop/data.mjs";

/**
 * `libraries` has the decorators of type-graphql, class-validator and federation, from the copies
 * that the server uses. Without `loadRecentReviews`, the caller adds `Product.recentReviews`.
 */
export function shopClasses(libraries, loadRecentReviews) {
  const { External, Key, Length, Max, Min, Requires } = libraries;
  const { Field, Float, ID, InputType, Int, ObjectType } = libraries;
  const { Arg, Authorized, Ctx, FieldResolver, Mutation, Query, Resolver, Root } = libraries;

  @ObjectType()
  class Review {
    @Field(() => ID) id: string;
    @Field() body: string;
    @Field(() => Int) rating: number;
  }

  @InputType()
  class ReviewInput {
    @Field() @Length(3, 200) body: string;
    @Field(() => Int) @Min(1) @Max(5) rating: number;
  }

  @ObjectType()
  @Key("id")
  class Product {
    @Field(() => ID) id: string;
    @Field() name: string;
    @Field(() => Float) price: number;
    @Field(() => Int) stock: number;
    @Field() available: boolean;
    @Field(() => Float) @External() weight: number;
  }

  @Resolver(() => Product)
  class ShopResolver {
    @FieldResolver(() => String)
    label(@Root() product: Product) {
      return shop.labelOf(product);
    }

    @FieldResolver(() => Float)
    @Requires("weight")
    shipping(@Root() product: Product) {
      return shop.shippingOf(product);
    }

    @FieldResolver(() => [Review])
    reviews(@Root() product: Product) {
      return shop.reviewsOf(product);
    }

    @Query(() => [Product])
    products(@Arg("first", () => Int) first: number) {
      return shop.firstProducts(first);
    }

    @Mutation(() => Review)
    addReview(@Arg("input") input: ReviewInput) {
      return shop.saveReview(input);
    }

    @Mutation(() => Review)
    @Authorized()
    addMemberReview(@Arg("input") input: ReviewInput) {
      return shop.saveReview(input);
    }
  }

  const resolvers = [ShopResolver];
  if (loadRecentReviews) {
    @Resolver(() => Product)
    class RecentReviews {
      @FieldResolver(() => [Review])
      recentReviews(@Root() product: Product, @Ctx() context) {
        return loadRecentReviews(product, {}, context);
      }
    }
    resolvers.push(RecentReviews);
  }

  return { Product, Review, resolvers, authChecker: ({ context }) => context.member };
}
