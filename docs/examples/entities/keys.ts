import {
  buildSubgraph,
  Ctx,
  Field,
  ID,
  Key,
  ObjectType,
  Reference,
  ReferenceResolver,
  Resolver,
} from "subgraft/typed";

export interface Products {
  withIds(ids: string[]): Promise<Product[]>;
  withSku(sku: string, variation: string): Promise<Product | undefined>;
}

interface Context {
  products: Products;
}

@ObjectType()
class Variation {
  @Field(() => ID) id!: string;
}

@ObjectType()
@Key("id")
@Key("sku variation { id }")
class Product {
  @Field(() => ID) id!: string;
  @Field(() => String) sku!: string;
  @Field(() => Variation) variation!: Variation;
}

@Resolver(() => Product)
class ProductResolver {
  @ReferenceResolver({ batch: true })
  byIds(@Reference("id") ids: string[], @Ctx() { products }: Context) {
    return products.withIds(ids);
  }

  @ReferenceResolver()
  bySku(
    @Reference("sku") sku: string,
    @Reference("variation.id") variation: string,
    @Ctx() { products }: Context,
  ) {
    return products.withSku(sku, variation);
  }
}

export default buildSubgraph({ name: "products", resolvers: [ProductResolver] });
