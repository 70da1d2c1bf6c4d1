import { Field, ID, Key, ObjectType } from "subgraft/typed";
import { Book } from "./book.js";

@ObjectType()
@Key("id")
export class Author {
  @Field(() => ID) id!: string;
  @Field(() => [Book]) books!: Book[];
}
