import { buildSubgraph, CacheControl, Key } from "subgraft";
import { Field, ID, Info, ObjectType, Query, Resolver } from "type-graphql";
import { post, serve } from "./clients";

@ObjectType()
@Key("id")
@CacheControl({ maxAge: 60 })
class Product {
  @Field(() => ID) id: string;
  @Field(() => String, { nullable: true }) @CacheControl({ maxAge: 5, scope: "PRIVATE" }) price;
}

@ObjectType()
@Key("id")
@CacheControl({ maxAge: 30 })
class Brand {
  @Field(() => ID) id: string;
}

@ObjectType()
@Key("id")
class Cart {
  @Field(() => ID) id: string;
}

@Resolver()
class Queries {
  @Query(() => Product)
  product() {
    return { id: "1" };
  }

  @Query(() => String)
  news(@Info() info) {
    info.cacheControl.setCacheHint({ maxAge: 7 });
    return "none";
  }
}

const entities = (...types) =>
  `{ _entities(representations: [${types.map((type) => `{ __typename: "${type}", id: 1 }`)}]) { __typename } }`;

test.each([
  ["{ product { id } }", "max-age=60, public"],
  ["{ product { price } }", "max-age=5, private"],
  ["{ news }", "max-age=7, public"],
  [entities("Product"), "max-age=60, public"],
  [entities("Product", "Brand"), "max-age=30, public"],
  [entities("Product", "Cart"), "no-store"],
])("%s is sent with %s, before and after it is compiled", async (query, expected) => {
  const subgraph = await buildSubgraph({
    name: "shop",
    resolvers: [Queries],
    types: [Brand, Cart],
  });
  const { url } = await serve({ ...subgraph, warnings: [] });
  for (let i = 0; i < 10; i++) {
    const { body, headers } = await post(url, query);
    expect([body.errors, headers.get("cache-control")]).toEqual([undefined, expected]);
  }
});
