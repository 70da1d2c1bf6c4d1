// Postgres inside this process, for development. With DATABASE_URL set, none of this runs.
import { cpSync, existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { createPgConfig } from "@electric-sql/pglite/node-postgres";
import type { PostgresPool } from "kysely";
import { Pool } from "pg";
import { lock } from "./lock";
import { dataFolder } from "./secret";

/** Opens a subgraph's database. PGlite does not stop two processes from corrupting one folder. */
export async function embeddedPool(name: string): Promise<PostgresPool> {
  const root = dataFolder();
  const folder = join(root, name);
  const unlock = await lock(folder);
  try {
    await createOnce(folder, async (draft) => {
      cpSync(await blankDatabase(root), draft, { recursive: true, dereference: true });
    });
    const pglite = await PGlite.create(folder);
    const pool = new Pool({ ...createPgConfig(pglite), max: 1, idleTimeoutMillis: 0 });
    return {
      connect: () => pool.connect(),
      async end() {
        await pool.end();
        await pglite.close();
        unlock();
      },
    };
  } catch (error) {
    unlock();
    throw error;
  }
}

/** Creating a database takes seconds and copying one is quick, so the subgraphs share a template. */
export async function blankDatabase(root: string): Promise<string> {
  const folder = join(root, "blank");
  const unlock = await lock(folder, 120_000);
  try {
    await createOnce(folder, async (draft) => (await PGlite.create(draft)).close());
    return folder;
  } finally {
    unlock();
  }
}

/** A process that is killed halfway leaves no folder, not half of one. */
async function createOnce(folder: string, fill: (draft: string) => Promise<void>): Promise<void> {
  if (existsSync(folder)) return;
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  await fill(draft);
  renameSync(draft, folder);
}
