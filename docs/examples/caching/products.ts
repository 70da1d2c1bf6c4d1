import type { GraphQLResolveInfo } from "graphql";
import {
  addCacheTags,
  buildSubgraph,
  CacheControl,
  CacheTag,
  Field,
  Float,
  ID,
  Info,
  Key,
  ObjectType,
  Query,
  Reference,
  ReferenceResolver,
  Resolver,
} from "subgraft/typed";
import type { GraphQLResolveInfoWithCacheControl } from "@apollo/cache-control-types";

const rows = [
  { id: "1", price: 5, brandId: "acme" },
  { id: "2", price: 7, brandId: "zenith" },
];

@ObjectType()
@Key("id")
@CacheControl({ maxAge: 300 })
@CacheTag("product-{$key.id}")
class Product {
  @Field(() => ID) id!: string;
  @Field(() => Float) @CacheControl({ maxAge: 30 }) price!: number;
}

@Resolver(() => Product)
class Products {
  @Query(() => [Product])
  offers(@Info() info: GraphQLResolveInfoWithCacheControl) {
    info.cacheControl.setCacheHint({ maxAge: 10 });
    addCacheTags(info, ["offers"]);
    return rows;
  }

  @ReferenceResolver({ batch: true })
  products(@Reference("id") ids: string[], @Info() info: GraphQLResolveInfo) {
    const found = rows.filter(({ id }) => ids.includes(id));
    for (const row of found) addCacheTags(info, [`brand-${row.brandId}`], row);
    return found;
  }
}

export default buildSubgraph({ name: "products", resolvers: [Products] });
