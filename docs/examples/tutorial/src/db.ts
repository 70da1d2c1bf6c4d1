import { drizzle } from "drizzle-orm/node-postgres";
import pg from "pg";

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, allowExitOnIdle: true });

// Without a listener, a lost connection would end the process. The pool opens a new one.
pool.on("error", (error) => console.warn(`Postgres: ${error.message}`));

export const db = drizzle(pool, { logger: process.env.LOG_SQL === "true" });
