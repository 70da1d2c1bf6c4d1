// What every gateway is put in front of: the shop, spread over three subgraphs in one process.
import * as shop from "../shop/data.mjs";
import { requireFrom } from "./checkout.mjs";

const require = requireFrom();
const {
  BatchResolver,
  buildSubgraph,
  Key,
  Reference,
  ReferenceResolver,
  Roots,
} = require("subgraft");
const { Arg, Field, Float, ID, Int, ObjectType, Query, Resolver } = require("type-graphql");

function products() {
  @ObjectType()
  @Key("id")
  class Product {
    @Field(() => ID) id: string;
    @Field() name: string;
    @Field(() => Float) price: number;
  }

  @Resolver(() => Product)
  class Products {
    @Query(() => [Product])
    products(@Arg("first", () => Int) first: number) {
      return shop.firstProducts(first);
    }

    @ReferenceResolver({ batch: true })
    byIds(@Reference("id") ids: string[]) {
      return shop.productsWithIds(ids);
    }
  }
  return Products;
}

function inventory() {
  @ObjectType()
  @Key("id")
  class Product {
    @Field(() => ID) id: string;
    @Field(() => Int) stock: number;
    @Field() available: boolean;
  }

  @Resolver(() => Product)
  class Inventory {
    @ReferenceResolver({ batch: true })
    byIds(@Reference("id") ids: string[]) {
      return shop.productsWithIds(ids);
    }
  }
  return Inventory;
}

function reviews() {
  @ObjectType()
  class Review {
    @Field(() => ID) id: string;
    @Field() body: string;
    @Field(() => Int) rating: number;
  }

  @ObjectType()
  @Key("id")
  class Product {
    @Field(() => ID) id: string;
  }

  @Resolver(() => Product)
  class Reviews {
    @BatchResolver(() => [Review], { match: "productId" })
    reviews(@Roots("id") ids: string[]) {
      return shop.recentReviewRows(ids);
    }
  }
  return Reviews;
}

/** Gives the supergraph's SDL. */
export async function start() {
  const { serveSubgraph } = require("subgraft/server");
  const sources = [];
  for (const [name, declare] of Object.entries({ products, inventory, reviews })) {
    const subgraph = await buildSubgraph({ name, resolvers: [declare()] });
    const { url } = await serveSubgraph(subgraph, { host: "127.0.0.1", port: 0 });
    sources.push({ name, sdl: subgraph.sdl, url });
  }
  return (await require("subgraft/supergraph").composeSupergraph(sources)).sdl;
}
