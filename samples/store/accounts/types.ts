import { describeResult, Field, ForeignKey, ID, Key, ObjectType, Shareable } from "subgraft/typed";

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

@ObjectType()
export class Session {
  @Field(() => String, { description: "Send it in the header `authorization: Bearer TOKEN`." })
  token!: string;

  @Field(() => Date)
  expiresAt!: Date;

  @Field(() => User)
  @ForeignKey("userId")
  user?: User;

  userId!: string;
}

export class WrongCredentials extends Error {}

export const SignInResult = describeResult(Session, {
  name: "SignInResult",
  errors: [WrongCredentials],
});
