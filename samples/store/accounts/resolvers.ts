import type { Kysely } from "kysely";
import { findPage } from "subgraft/kysely";
import { Arg, Args, Ctx, ID, Query, Reference, ReferenceResolver, Resolver } from "subgraft/typed";
import { Page, pageById } from "../platform/page";
import type { Tables } from "./tables";
import { User } from "./types";

export interface Context {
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

  /** One statement for all users of a request. The rows may come in any order. */
  @ReferenceResolver({ batch: true })
  byIds(@Reference("id") ids: string[], @Ctx() { db }: Context): Promise<User[]> {
    return db.selectFrom("users").selectAll().where("id", "in", ids).execute();
  }
}
