// The transaction middleware of the guide. It needs PostgreSQL.
import { Kysely, PostgresDialect } from "kysely";
import accounts from "../../docs/examples/middleware/transactions";
import { cleanUpAll } from "../cli/clean-up";
import { run } from "../support/subgraphs";
import { openPool, startPostgres } from "./services";

const cleanUps = [];
afterAll(() => cleanUpAll(cleanUps));

test("a mutation that fails halfway is rolled back, and one that succeeds is committed", async () => {
  const postgres = await startPostgres();
  const pool = openPool(postgres.url);
  cleanUps.push(postgres.stop, () => pool.end());
  await pool.query("create table account as select generate_series(1, 2) as id, 500 as cents");
  const context = { db: new Kysely({ dialect: new PostgresDialect({ pool }) }) };
  const ask = async (operation) => run(await accounts, operation, context);

  expect((await ask("mutation { transfer(from: 1, to: 3) }")).errors).toHaveLength(1);
  expect(await ask("{ balances }")).toEqual({ data: { balances: [500, 500] } });
  await ask("mutation { transfer(from: 1, to: 2) }");
  expect(await ask("{ balances }")).toEqual({ data: { balances: [400, 600] } });
});
