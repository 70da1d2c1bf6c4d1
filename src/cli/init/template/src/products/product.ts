import { Field, ID, Int, Key, ObjectType } from "subgraft/typed";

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
