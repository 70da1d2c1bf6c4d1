import { AsyncLocalStorage } from "node:async_hooks";
import type { Kysely } from "kysely";
import {
  Arg,
  buildSubgraph,
  Ctx,
  Int,
  Mutation,
  Query,
  Reads,
  Resolver,
  type MiddlewareFn,
} from "subgraft/typed";

type Database = Kysely<{ account: { id: number; cents: number } }>;

interface Context {
  db: Database;
}

const transactions = new AsyncLocalStorage<Database>();

const transactional: MiddlewareFn<Context> = ({ context, info }, next) =>
  info.parentType.name === "Mutation"
    ? context.db.transaction().execute((transaction) => transactions.run(transaction, next))
    : next();

const dbOf = (context: Context) => transactions.getStore() ?? context.db;

async function addTo(db: Database, id: number, cents: number) {
  await db
    .updateTable("account")
    .set((eb) => ({ cents: eb("cents", "+", cents) }))
    .where("id", "=", id)
    .returning("id")
    .executeTakeFirstOrThrow();
}

@Resolver()
class Accounts {
  @Mutation(() => Boolean)
  async transfer(
    @Arg("from", () => Int) from: number,
    @Arg("to", () => Int) to: number,
    @Ctx() context: Context,
  ) {
    await addTo(dbOf(context), from, -100);
    await addTo(dbOf(context), to, 100); // If this throws, the first update is rolled back.
    return true;
  }

  @Query(() => [Int])
  async balances(@Ctx() context: Context) {
    const rows = await dbOf(context).selectFrom("account").select("cents").orderBy("id").execute();
    return rows.map((row) => row.cents);
  }
}

export default buildSubgraph({
  name: "accounts",
  resolvers: [Accounts],
  resolverMiddlewares: [Reads()(transactional)],
});
