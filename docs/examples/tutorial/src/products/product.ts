import { integer, pgTable, text } from "drizzle-orm/pg-core";
import { Field, ID, Int, Key, ObjectType } from "subgraft/typed";

export const productTable = pgTable("product", {
  sku: text().primaryKey(),
  name: text().notNull(),
  priceCents: integer("price_cents").notNull(),
});

@ObjectType()
@Key("sku")
export class Product {
  @Field(() => ID) sku!: string;
  @Field(() => String) name!: string;
  @Field(() => Int) priceCents!: number;
}
