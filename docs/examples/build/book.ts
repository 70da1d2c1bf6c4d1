import { Key } from "subgraft";
import { Field, ID, ObjectType } from "type-graphql";
import { Author } from "./author.js";

type Ref<Type> = Type;

@ObjectType()
@Key("id")
export class Book {
  @Field(() => ID) id!: string;
  @Field(() => Author) author!: Ref<Author>;
}
