import { Length, Max, Min, NotContains } from "class-validator";
import {
  describeConnection,
  External,
  Field,
  ForeignKey,
  ID,
  InputType,
  Int,
  Key,
  ObjectType,
  Provides,
} from "subgraft/typed";

@ObjectType()
@Key("id")
export class Product {
  @Field(() => ID)
  id!: string;
}

@ObjectType()
@Key("id")
export class User {
  @Field(() => ID)
  id!: string;

  @Field(() => String)
  @External()
  username!: string;
}

@ObjectType()
export class Review {
  @Field(() => ID)
  id!: string;

  @Field(() => Int, { description: "From 1 to 5." })
  rating!: number;

  @Field(() => String)
  body!: string;

  @Field(() => Date)
  createdAt!: Date;

  /** A query that asks only for the author's username never reaches the accounts subgraph. */
  @Field(() => User)
  @Provides("username")
  author!: User;

  /** Nullable, because a product can be deleted without this subgraph knowing. */
  @Field(() => Product, { nullable: true })
  @ForeignKey("productId")
  product?: Product;

  productId!: string;
}

export const ReviewConnection = describeConnection(Review, {
  cursor: { createdMicros: "bigint", id: "string" },
  orders: { NEWEST: { createdMicros: "desc" } },
});

@InputType()
export class AddReviewInput {
  @Field(() => ID)
  @Length(1, 100)
  @NotContains("\0") // Postgres cannot store it.
  productId!: string;

  /** Reviews need no sign-in here. A real store takes the author from `viewer`, as `placeOrder` does. */
  @Field(() => ID)
  @NotContains("\0")
  authorId!: string;

  @Field(() => Int, { description: "From 1 to 5." })
  @Min(1)
  @Max(5)
  rating!: number;

  @Field(() => String)
  @Length(1, 5_000)
  @NotContains("\0")
  body!: string;
}
