import { integer, pgTable, serial, text } from "drizzle-orm/pg-core";
import { Field, ForeignKey, ID, Int, Key, ObjectType } from "subgraft/typed";

export const reviewTable = pgTable("review", {
  id: serial().primaryKey(),
  productSku: text("product_sku").notNull(),
  rating: integer().notNull(),
  body: text().notNull(),
});

@ObjectType()
@Key("sku")
export class Product {
  @Field(() => ID) sku!: string;
}

@ObjectType()
export class Review {
  @Field(() => ID) id!: number;
  @Field(() => Int) rating!: number;
  @Field(() => String) body!: string;

  productSku!: string;
  @Field(() => Product, { nullable: true }) @ForeignKey("productSku") product?: Product;
}
