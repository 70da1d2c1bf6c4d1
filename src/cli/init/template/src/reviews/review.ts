import { Field, ForeignKey, ID, Int, ObjectType } from "subgraft/typed";
import { Product } from "./product.js";

@ObjectType({ description: "What a customer thinks of a product." })
export class Review {
  @Field(() => ID)
  id!: string;

  @Field(() => Int, { description: "From 1 to 5." })
  rating!: number;

  @Field(() => String)
  body!: string;

  /** The key is enough: the gateway fetches the other fields from `products`. */
  @Field(() => Product, { nullable: true })
  @ForeignKey("productId")
  product?: Product;

  /** Not a field, so clients do not see it. */
  productId!: string;
}
