import { Key } from "subgraft";
import { Field, ID, ObjectType } from "type-graphql";
import { Book } from "./book.js";

@ObjectType()
@Key("id")
export class Author {
  @Field(() => ID) id!: string;
  @Field(() => [Book]) books!: Book[];
}
