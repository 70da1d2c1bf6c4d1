import { Field, ID, Key, ObjectType } from "subgraft/typed";
import { Review } from "./review.js";

@ObjectType()
@Key("id")
export class Product {
  @Field(() => ID) id!: string;
  @Field(() => [Review]) reviews!: Review[];
}
