// The shop as type-graphql classes, the same for subgraft and for type-graphql's own recipe.
import * as shop from "../shop/data.mjs";

/** `require` decides whose copy of type-graphql is used; `federation` has the three decorators. */
export function shopClasses(require, { Key, External, Requires }) {
  require("reflect-metadata");
  const { Length, Max, Min } = require("class-validator");
  const { Field, Float, ID, InputType, Int, ObjectType } = require("type-graphql");
  const {
    Arg,
    Authorized,
    FieldResolver,
    Mutation,
    Query,
    Resolver,
    Root,
  } = require("type-graphql");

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

  return { Product, ShopResolver, authChecker: ({ context }) => context.member };
}
