import {
  CamelCasePlugin,
  Kysely,
  Migrator,
  PostgresDialect,
  type Migration,
  type PostgresPool,
} from "kysely";
import { Pool } from "pg";
import { embeddedPool } from "../development/embedded";

/** Applied in the order of their names, once each. Never edit one that has run: add another. */
export type Migrations = Record<string, Migration>;

/**
 * A subgraph's tables, in a Postgres schema of its own. The first statement connects and migrates,
 * so a command that only reads the subgraph's schema needs no database.
 */
export function createDatabase<Tables>(name: string, migrations: Migrations): Kysely<Tables> {
  async function connect(): Promise<PostgresPool> {
    const pool = await openPool(name);
    const { error } = await new Migrator({
      db: new Kysely({ dialect: new PostgresDialect({ pool }) }).withSchema(name),
      migrationTableSchema: name,
      provider: { getMigrations: async () => migrations },
    }).migrateToLatest(); // It holds a lock in Postgres, so replicas may start together.
    if (!error) return pool;
    await pool.end();
    throw error;
  }

  return new Kysely<Tables>({
    dialect: new PostgresDialect({ pool: connect }),
    plugins: [new CamelCasePlugin()],
    log: process.env.LOG_SQL ? ["query", "error"] : [],
  }).withSchema(name);
}

export function ping<Tables>(db: Kysely<Tables>): Promise<unknown> {
  return db.selectNoFrom((eb) => eb.lit(1).as("alive")).execute();
}

async function openPool(name: string): Promise<PostgresPool> {
  const connectionString = process.env.DATABASE_URL;
  if (connectionString) {
    const pool = new Pool({ connectionString, connectionTimeoutMillis: 5_000 });
    // Unheard, a connection that breaks would end the process. The pool replaces it.
    pool.on("connect", (client) => client.on("error", () => {}));
    return pool.on("error", (error) => console.warn(`Postgres: ${error.message}`));
  }
  if (process.env.NODE_ENV === "production") {
    throw new Error("Set DATABASE_URL. Without it each replica would keep rows of its own.");
  }
  return embeddedPool(name);
}
