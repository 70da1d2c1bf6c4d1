import {
  ArrayMaxSize,
  Length,
  Max,
  MaxLength,
  Min,
  NotContains,
  ValidateBy,
  ValidateNested,
} from "class-validator";
import { ArgsType, Field, ID, InputType, Int, Key, ObjectType, Omittable } from "subgraft/typed";
import { RunMode } from "../runs/types";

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

@InputType()
export class PriceInput {
  @Field(() => ID)
  @Length(1, 100)
  @NotContains("\0")
  productId!: string;

  @Field(() => Int)
  @Min(0)
  priceCents!: number;
}

@ArgsType()
export class ImportPricesArgs {
  @Field(() => [PriceInput], { description: "Up to 10,000, each for a different product." })
  @ArrayMaxSize(10_000)
  @ValidateNested()
  // class-validator's own ArrayUnique compares every pair, which is too slow for a long list.
  @ValidateBy({
    name: "arrayUnique",
    validator: {
      validate: (prices: PriceInput[]) =>
        new Set(prices.map(({ productId }) => productId)).size === prices.length,
      defaultMessage: () => "prices must name each product only once",
    },
  })
  prices!: PriceInput[];

  @Field(() => RunMode)
  mode: RunMode = RunMode.RUN;
}
