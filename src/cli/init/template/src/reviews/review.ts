import { Field, ID, Int, ObjectType } from "type-graphql";

@ObjectType({ description: "What a customer thinks of a product." })
export class Review {
  @Field(() => ID)
  id!: string;

  @Field(() => Int, { description: "From 1 to 5." })
  rating!: number;

  @Field(() => String)
  body!: string;

  /** Not a field, so clients do not see it. */
  productId!: string;
}
