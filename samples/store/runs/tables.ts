import { sql, type ColumnType, type Generated, type Kysely } from "kysely";
import type { RunState } from "./types";

export interface RunTables {
  runs: {
    id: Generated<string>;
    /** Counts up, to sort by. */
    position: Generated<string>;
    name: string;
    state: Generated<RunState>;
    attempts: Generated<number>;
    input: ColumnType<object, string, never>;
    output: ColumnType<object | null, never, string>;
    failureMessage: string | null;
    failureStack: string | null;
    isDead: Generated<boolean>;
    createdAt: Generated<Date>;
    startedAt: Date | null;
    finishedAt: Date | null;
  };
}

/** A migration: change the table only by adding another. */
export async function createRunsTable(db: Kysely<unknown>): Promise<void> {
  await db.schema
    .createTable("runs")
    .addColumn("id", "text", (column) => column.primaryKey().defaultTo(sql`gen_random_uuid()`))
    .addColumn("position", "bigserial", (column) => column.notNull().unique())
    .addColumn("name", "text", (column) => column.notNull())
    .addColumn("state", "text", (column) => column.notNull().defaultTo("PENDING"))
    .addColumn("attempts", "integer", (column) => column.notNull().defaultTo(0))
    .addColumn("input", "json", (column) => column.notNull())
    .addColumn("output", "json")
    .addColumn("failure_message", "text")
    .addColumn("failure_stack", "text")
    .addColumn("is_dead", "boolean", (column) => column.notNull().defaultTo(false))
    .addColumn("created_at", "timestamptz", (column) => column.notNull().defaultTo(sql`now()`))
    .addColumn("started_at", "timestamptz")
    .addColumn("finished_at", "timestamptz")
    .execute();
  await db.schema.createIndex("runs_by_state").on("runs").columns(["state", "position"]).execute();
  await db.schema
    .createIndex("runs_dead")
    .on("runs")
    .column("is_dead")
    .where("is_dead", "=", true)
    .execute();
}

/** Without `input`, which can be large, and the stack, which is never served. */
export const runColumns = [
  "id",
  "position",
  "name",
  "state",
  "attempts",
  "output",
  "failureMessage",
  "isDead",
  "createdAt",
  "startedAt",
  "finishedAt",
] as const;
