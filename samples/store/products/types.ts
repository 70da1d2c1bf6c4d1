import { Length, Max, MaxLength, Min, NotContains } from "class-validator";
import { Key, Omittable } from "subgraft";
import { Field, ID, InputType, Int, ObjectType } from "type-graphql";

@ObjectType()
@Key("id")
export class Brand {
  @Field(() => ID)
  id!: string;

  @Field(() => String)
  name!: string;
}

@ObjectType()
@Key("id")
@Key("sku brand { id }") // The warehouse knows a product by its label.
export class Product {
  @Field(() => ID)
  id!: string;

  @Field(() => String, { description: "Unique within the brand." })
  sku!: string;

  @Field(() => Brand)
  brand!: Brand;

  @Field(() => String)
  name!: string;

  @Field(() => String, { nullable: true })
  description!: string | null;

  @Field(() => Int)
  priceCents!: number;

  @Field(() => Int)
  weightGrams!: number;

  @Field(() => Date)
  updatedAt!: Date;
}

@InputType({ description: "A field that is left out keeps its value." })
export class UpdateProductInput {
  @Field(() => String)
  @Omittable()
  @Length(1, 200)
  @NotContains("\0") // Postgres cannot store it.
  name?: string;

  @Field(() => String, { nullable: true, description: "Null clears it." })
  @MaxLength(5_000)
  @NotContains("\0")
  description?: string | null;

  @Field(() => Int)
  @Omittable()
  @Min(0)
  priceCents?: number;

  @Field(() => Int)
  @Omittable()
  @Min(1)
  @Max(1_000_000)
  weightGrams?: number;
}
