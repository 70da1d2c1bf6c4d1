import { describeConnection, Field, ID, Int, Key, ObjectType } from "subgraft/typed";

/** The key makes it an entity: other subgraphs can refer to it, and add fields to it. */
@ObjectType({ description: "Something that the shop sells." })
@Key("id")
export class Product {
  @Field(() => ID)
  id!: string;

  @Field(() => String)
  name!: string;

  @Field(() => Int)
  priceCents!: number;
}

/** A list that clients can page through, sort, filter and count. */
export const ProductConnection = describeConnection(Product, {
  cursor: { id: "string" },
  orders: { NAME: { name: "asc" }, CHEAPEST: { priceCents: "asc" } },
  filter: { name: ["icontains"], priceCents: ["lte", "gte"] },
  totalCount: true,
});
