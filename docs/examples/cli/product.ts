import { Key } from "subgraft";
import { Field, ID, ObjectType } from "type-graphql";
import { Review } from "./review.js";

@ObjectType()
@Key("id")
export class Product {
  @Field(() => ID) id!: string;
  @Field(() => [Review]) reviews!: Review[];
}
