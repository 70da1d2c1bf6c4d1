import {
  describeResult,
  Field,
  ForeignKey,
  ID,
  InputError,
  InputType,
  Int,
  Key,
  ObjectType,
  Reads,
  RowGuard,
  Validate,
} from "subgraft/typed";
import { z } from "zod";
import type { SignedIn } from "../platform/tokens";
import { Product } from "./types";

@ObjectType()
@Key("id")
export class User {
  @Field(() => ID)
  id!: string;
}

/** The one check of who may see an order, whichever field returns it. */
@ObjectType({ description: "Only its customer can see it." })
@RowGuard(
  (orders: Order[], { viewer }: SignedIn) => orders.map((order) => order.customerId === viewer?.id),
  { hide: true },
)
@Reads("customerId")
export class Order {
  @Field(() => ID)
  id!: string;

  @Field(() => Int)
  quantity!: number;

  @Field(() => Date)
  placedAt!: Date;

  @Field(() => User)
  @ForeignKey("customerId")
  customer?: User;

  @Field(() => Product)
  @ForeignKey({ sku: "sku", "brand.id": "brandId" })
  product?: Product;

  customerId!: string;
  sku!: string;
  brandId!: string;
}

@InputType()
export class OrderInput {
  @Field(() => ID)
  brandId!: string;

  @Field(() => String)
  @Validate(z.string().trim().min(1).max(100))
  sku!: string;

  @Field(() => Int, { description: "From 1 to 100." })
  @Validate(z.number().min(1).max(100))
  quantity!: number;
}

@ObjectType()
export class OutOfStock extends Error {
  @Field(() => Int)
  available: number;

  constructor(available: number) {
    super(`The warehouse has ${available} of this product.`);
    this.available = available;
  }
}

export const OrderResult = describeResult(Order, { errors: [OutOfStock, InputError] });
