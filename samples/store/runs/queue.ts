import { CompiledQuery, sql, type Kysely, type Transaction } from "kysely";
import PgBoss from "pg-boss";
import { withoutTimeouts } from "../platform/timeouts";
import type { RunTables } from "./tables";

/** A job holds only its run's id. The input and the outcome are in the run's record. */
export interface JobData {
  runId: string;
}

export const runsQueue = "runs";
export const deadLetterQueue = "dead-runs";

/** If an attempt takes longer than this, its process is assumed to have crashed. */
export const timeoutSeconds = Number(process.env.RUN_TIMEOUT_SECONDS || 30);
if (!Number.isInteger(timeoutSeconds) || timeoutSeconds < 1 || timeoutSeconds > 80_000) {
  throw new Error("RUN_TIMEOUT_SECONDS must be a whole number from 1 to 80000.");
}

/** pg-boss on the subgraph's own connections, so that a job can join a transaction. */
export class Queue {
  private boss?: Promise<PgBoss>;

  constructor(
    private readonly db: Kysely<RunTables>,
    private readonly schema: string,
  ) {}

  /** The first call creates or migrates pg-boss's tables. */
  open(): Promise<PgBoss> {
    return (this.boss ??= this.install().catch((error: unknown) => {
      this.boss = undefined;
      throw error;
    }));
  }

  /**
   * Writes a run and its job in one transaction. A `"work"` job is run by a worker, and goes to the
   * dead-letter queue after its last retry. A `"watch"` job is for a run that the caller executes
   * itself: it goes there after the timeout, in case the caller crashed.
   */
  async add<Row extends { id: string }>(
    kind: "work" | "watch",
    write: (trx: Transaction<RunTables>) => Promise<Row>,
  ): Promise<Row> {
    // Not inside the transaction: an embedded database has only one connection.
    const boss = await this.open();
    return this.db.transaction().execute(async (trx) => {
      const run = await write(trx);
      const data: JobData = { runId: run.id };
      // By default, pg-boss drops a job that has waited for two weeks.
      const options = { db: executorOf(trx), retentionDays: 3_650 };
      const jobId = await (kind === "watch"
        ? boss.send(deadLetterQueue, data, { ...options, startAfter: timeoutSeconds })
        : boss.send(runsQueue, data, {
            ...options,
            expireInSeconds: timeoutSeconds,
            retryLimit: 2,
            retryBackoff: true,
            deadLetter: deadLetterQueue,
          }));
      if (!jobId) throw new Error(`A queue is missing from ${this.schema}. Restart to create it.`);
      return run;
    });
  }

  private async install(): Promise<PgBoss> {
    const { db, schema } = this;
    const options = { schema, supervise: false, schedule: false };
    // pg-boss creates its queues without a lock, so processes that start together would deadlock.
    await db.connection().execute((connection) =>
      withoutTimeouts(connection, async () => {
        await sql`select pg_advisory_lock(hashtext(${schema}))`.execute(connection);
        try {
          const installer = new PgBoss({ ...options, db: cleanExecutorOf(connection) });
          await installer.start();
          for (const name of [deadLetterQueue, runsQueue]) await installer.createQueue(name);
        } finally {
          await sql`select pg_advisory_unlock(hashtext(${schema}))`.execute(connection);
        }
      }),
    );
    const executeSql: PgBoss.Db["executeSql"] = (text, values) =>
      db.connection().execute((connection) => cleanExecutorOf(connection).executeSql(text, values));
    return new PgBoss({ ...options, db: { executeSql }, migrate: false }).start();
  }
}

function executorOf(db: Kysely<RunTables>): PgBoss.Db {
  return { executeSql: (text, values) => db.executeQuery(CompiledQuery.raw(text, values)) };
}

/** Some of pg-boss's statements begin a transaction, which must not go back into the pool. */
function cleanExecutorOf(connection: Kysely<RunTables>): PgBoss.Db {
  const executor = executorOf(connection);
  return {
    executeSql: (text, values) =>
      executor.executeSql(text, values).catch(async (error: unknown) => {
        await executor.executeSql("rollback", []).catch(() => {});
        throw error;
      }),
  };
}
