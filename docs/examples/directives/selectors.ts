import { buildSubgraph, Field, ID, Key, ObjectType } from "subgraft/typed";

@ObjectType()
class Variation {
  @Field(() => ID) id!: string;
}

@ObjectType()
@Key((product: Product) => [product.code, product.variation.id])
class Product {
  @Field(() => String, { name: "sku" }) code!: string;
  @Field(() => Variation) variation!: Variation;
}

export default buildSubgraph({ name: "products", types: [Product] });
