import {
  CamelCasePlugin,
  Kysely,
  Migrator,
  PostgresDialect,
  type LogEvent,
  type Migration,
  type PostgresPool,
} from "kysely";
import { Pool } from "pg";
import type * as Embedded from "../development/embedded";
import { NulRejectingDialect } from "./nul";
import { setTimeouts } from "./timeouts";

/** Applied in the order of their names, once each. Never edit one that has run: add another. */
export type Migrations = Record<string, Migration>;

/**
 * A subgraph's tables, in a Postgres schema of its own. The first statement connects and migrates,
 * so a command that only reads the subgraph's schema needs no database. `onOpen` is called then.
 */
export function createDatabase<Tables>(
  name: string,
  migrations: Migrations,
  onOpen?: () => void,
): Kysely<Tables> {
  async function connect(): Promise<PostgresPool> {
    const pool = await openPool(name);
    // The migrator is done before any connection gets its timeouts.
    const { error } = await new Migrator({
      db: new Kysely({ dialect: new PostgresDialect({ pool }) }).withSchema(name),
      migrationTableSchema: name,
      provider: { getMigrations: async () => migrations },
    }).migrateToLatest(); // It holds a lock in Postgres, so replicas may start together.
    if (error) {
      await pool.end();
      throw error;
    }
    onOpen?.();
    return pool;
  }

  return new Kysely<Tables>({
    dialect: new NulRejectingDialect({ pool: connect, onCreateConnection: setTimeouts }),
    plugins: [new CamelCasePlugin({ maintainNestedObjectKeys: true })],
    log: process.env.LOG_SQL ? logStatement : [],
  }).withSchema(name);
}

export function isEmbedded(): boolean {
  return !process.env.DATABASE_URL;
}

export function ping<Tables>(db: Kysely<Tables>): Promise<unknown> {
  return db.selectNoFrom((eb) => eb.lit(1).as("alive")).execute();
}

function logStatement({ level, query, queryDurationMillis }: LogEvent): void {
  // The queue polls with raw statements, which would bury the others.
  if (level === "query" && query.query.kind === "RawNode") return;
  console.log(`SQL ${level}, ${queryDurationMillis.toFixed(1)} ms: ${query.sql}`);
}

async function openPool(name: string): Promise<PostgresPool> {
  const connectionString = process.env.DATABASE_URL;
  if (connectionString) {
    const pool = new Pool({ connectionString, connectionTimeoutMillis: 5_000 });
    // Without a listener, a broken connection would crash the process. The pool replaces it.
    pool.on("connect", (client) => client.on("error", () => {}));
    return pool.on("error", (error) => console.warn(`Postgres: ${error.message}`));
  }
  if (process.env.NODE_ENV === "production") {
    throw new Error("Set DATABASE_URL. Without it each replica would keep rows of its own.");
  }
  return (await loadEmbedded()).embeddedPool(name);
}

/** A bundler does not follow a computed path, so bundles are free of PGlite and its WebAssembly. */
async function loadEmbedded(): Promise<typeof Embedded> {
  try {
    return (await import(["..", "development", "embedded"].join("/"))) as typeof Embedded;
  } catch (cause) {
    throw new Error(
      "Set DATABASE_URL. The embedded database needs the store's sources and @electric-sql/pglite.",
      { cause },
    );
  }
}
