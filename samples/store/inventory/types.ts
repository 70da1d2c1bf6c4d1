import { External, Field, ID, Int, Key, ObjectType, Requires } from "subgraft/typed";

const freeShippingFromCents = 50_000;
const centsPerKilogram = 150;

@ObjectType()
@Key("id", { resolvable: false })
export class Brand {
  @Field(() => ID)
  id!: string;
}

@ObjectType()
@Key("sku brand { id }")
export class Product {
  @Field(() => String)
  sku!: string;

  @Field(() => Brand)
  brand!: Brand;

  @Field(() => Int)
  quantity!: number;

  @Field(() => Boolean)
  get inStock(): boolean {
    return this.quantity > 0;
  }

  @Field(() => Int)
  @External()
  priceCents!: number;

  @Field(() => Int)
  @External()
  weightGrams!: number;

  /** The gateway fetches both values from the products subgraph first. */
  @Field(() => Int)
  @Requires("priceCents weightGrams")
  get shippingCents(): number {
    if (this.priceCents >= freeShippingFromCents) return 0;
    return Math.ceil(this.weightGrams / 1000) * centsPerKilogram;
  }
}
