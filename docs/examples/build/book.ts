import { Key } from "subgraft";
import { Field, ID, ObjectType } from "type-graphql";
import { Author } from "./author.js";

type Related<Type> = Type;

@ObjectType()
@Key("id")
export class Book {
  @Field(() => ID) id!: string;
  @Field(() => Author) author!: Related<Author>;
}
