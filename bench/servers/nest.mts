// NestJS code-first, on Fastify with the Mercurius driver and JIT.
import "reflect-metadata";
import { Module, UseGuards, ValidationPipe } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import {
  Args,
  Context,
  Directive,
  Field,
  Float,
  GqlExecutionContext,
  GraphQLModule,
  ID,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Parent,
  Query,
  ResolveField,
  Resolver,
  ResolveReference,
} from "@nestjs/graphql";
import { MercuriusFederationDriver } from "@nestjs/mercurius";
import { FastifyAdapter } from "@nestjs/platform-fastify";
import { Length, Max, Min } from "class-validator";
import * as shop from "../shop/data.mjs";
import { contextWithLoader, loadProduct, loadRecentReviews } from "./loader.mjs";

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
@Directive('@key(fields: "id")')
class Product {
  @Field(() => ID) id: string;
  @Field() name: string;
  @Field(() => Float) price: number;
  @Field(() => Int) stock: number;
  @Field() available: boolean;
  @Field(() => Float) @Directive("@external") weight: number;
}

class MemberGuard {
  canActivate(context) {
    return GqlExecutionContext.create(context).getContext().member;
  }
}

// Nest calls a field resolver directly if none of its parameters has a decorator.
@Resolver(() => Product)
class ShopResolver {
  @ResolveReference()
  resolveReference(@Parent() reference, @Context() context) {
    return loadProduct(reference, context);
  }

  @ResolveField(() => String)
  label(product: Product) {
    return shop.labelOf(product);
  }

  @ResolveField(() => Float)
  @Directive('@requires(fields: "weight")')
  shipping(product: Product) {
    return shop.shippingOf(product);
  }

  @ResolveField(() => [Review])
  reviews(product: Product) {
    return shop.reviewsOf(product);
  }

  @ResolveField(() => [Review])
  recentReviews(product: Product, args, context) {
    return loadRecentReviews(product, args, context);
  }

  @Query(() => [Product])
  products(@Args("first", { type: () => Int }) first: number) {
    return shop.firstProducts(first);
  }

  @Mutation(() => Review)
  addReview(@Args("input", ValidationPipe) input: ReviewInput) {
    return shop.saveReview(input);
  }

  @Mutation(() => Review)
  @UseGuards(MemberGuard)
  addMemberReview(@Args("input", ValidationPipe) input: ReviewInput) {
    return shop.saveReview(input);
  }
}

@Module({
  imports: [
    GraphQLModule.forRoot({
      driver: MercuriusFederationDriver,
      autoSchemaFile: { federation: 2 },
      jit: 1,
      context: (request) => contextWithLoader(request.headers),
    }),
  ],
  providers: [ShopResolver],
})
class ShopModule {}

export async function start({ port = 0 }) {
  const options = { logger: false, abortOnError: false };
  const app = await NestFactory.create(ShopModule, new FastifyAdapter(), options);
  await app.listen(port, "127.0.0.1");
  return `${await app.getUrl()}/graphql`;
}
