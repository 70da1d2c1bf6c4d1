import { Field, ID, Key, ObjectType } from "subgraft/typed";

/** All that this subgraph knows of a product is its key. It imports nothing from `products`. */
@ObjectType()
@Key("id")
export class Product {
  @Field(() => ID)
  id!: string;
}
