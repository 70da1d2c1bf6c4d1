import {
  BatchResolver,
  buildSubgraph,
  Ctx,
  Field,
  ID,
  Int,
  Key,
  ObjectType,
  Reference,
  ReferenceResolver,
  Resolver,
  Roots,
} from "subgraft/typed";

export interface Context {
  db: {
    productsWithIds(ids: string[]): Promise<Product[]>;
    variantsOf(productIds: string[]): Promise<{ productId: string; color: string }[]>;
  };
}

@ObjectType()
class Variant {
  @Field(() => String) color!: string;
}

@ObjectType()
@Key("id")
class Product {
  @Field(() => ID) id!: string;
  @Field(() => Int, { nullable: true }) stock!: number | null; // Without `nullable`, tsc fails.
}

@Resolver(() => Product)
class ProductResolver {
  @ReferenceResolver<Product>({ batch: true }) // One call for all that other subgraphs refer to.
  byIds(@Reference("id") ids: string[], @Ctx() { db }: Context) {
    return db.productsWithIds(ids);
  }

  @BatchResolver(() => [Variant], { match: "productId" }) // One call for every product's list.
  variants(@Roots("id") ids: string[], @Ctx() { db }: Context) {
    return db.variantsOf(ids);
  }
}

export default buildSubgraph({ name: "products", resolvers: [ProductResolver] });
