import { Field, ID, Key, ObjectType } from "subgraft/typed";
import { Author } from "./author.js";

type Ref<Type> = Type;

@ObjectType()
@Key("id")
export class Book {
  @Field(() => ID) id!: string;
  @Field(() => Author) author!: Ref<Author>;
}
