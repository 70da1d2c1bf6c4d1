import { buildSubgraph, Field, ID, Key, ObjectType, Query, Resolver } from "subgraft/typed";

@ObjectType()
@Key("id", { resolvable: false })
class Product {
  @Field(() => ID) id!: string;
}

@ObjectType()
class Review {
  @Field(() => String) body!: string;
  @Field(() => Product) product!: Product;
}

@Resolver()
class ReviewResolver {
  @Query(() => [Review])
  reviews(): Review[] {
    return [{ body: "Boils fast.", product: { id: "1" } }];
  }
}

export default buildSubgraph({ name: "reviews", resolvers: [ReviewResolver] });
