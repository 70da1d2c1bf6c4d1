import { Field, ID, Key, ObjectType, Shareable } from "subgraft/typed";

@ObjectType()
@Key("id")
export class User {
  @Field(() => ID)
  id!: string;

  @Field(() => String, { description: "It never changes." })
  @Shareable() // The reviews subgraph provides it too.
  username!: string;

  @Field(() => String)
  name!: string;

  @Field(() => Date)
  joinedAt!: Date;

  /** Without @Field, it stays in this subgraph. */
  email!: string;
}
