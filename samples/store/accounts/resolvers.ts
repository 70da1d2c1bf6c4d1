import type { Kysely } from "kysely";
import { findPage } from "subgraft/kysely";
import {
  Arg,
  Args,
  Ctx,
  ID,
  Mutation,
  Query,
  Reference,
  ReferenceResolver,
  Resolver,
} from "subgraft/typed";
import { Page, pageById } from "../platform/page";
import { signToken, type SignedIn } from "../platform/tokens";
import { isPassword } from "./passwords";
import type { Tables } from "./tables";
import { SignInResult, User, WrongCredentials, type Session } from "./types";

export interface Context extends SignedIn {
  db: Kysely<Tables>;
}

@Resolver(() => User)
export class UserResolver {
  @Query(() => [User])
  users(@Args(() => Page) args: Page, @Ctx() { db }: Context): Promise<User[]> {
    return findPage(db, db.selectFrom("users").selectAll(), { page: pageById(args) }).rows();
  }

  @Query(() => User, { nullable: true })
  user(@Arg("id", () => ID) id: string, @Ctx() { db }: Context): Promise<User | undefined> {
    return db.selectFrom("users").selectAll().where("id", "=", id).executeTakeFirst();
  }

  @Query(() => User, { nullable: true, description: "Null without a valid token." })
  async me(@Ctx() context: Context): Promise<User | undefined> {
    return context.viewer && this.user(context.viewer.id, context);
  }

  @Mutation(() => SignInResult)
  async signIn(
    @Arg("username", () => String) username: string,
    @Arg("password", () => String) password: string,
    @Ctx() { db }: Context,
  ): Promise<Session> {
    const user = await db
      .selectFrom("users")
      .innerJoin("passwords", "passwords.userId", "users.id")
      .select(["users.id", "passwords.hash"])
      .where("username", "=", username)
      .executeTakeFirst();
    if (!(await isPassword(password, user?.hash)) || !user)
      throw new WrongCredentials("The username or the password is wrong.");
    return { ...(await signToken(user.id)), userId: user.id };
  }

  /** One statement for all users of a request. The rows may come in any order. */
  @ReferenceResolver({ batch: true })
  byIds(@Reference("id") ids: string[], @Ctx() { db }: Context): Promise<User[]> {
    return db.selectFrom("users").selectAll().where("id", "in", ids).execute();
  }
}
