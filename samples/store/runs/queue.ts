import { CompiledQuery, type Kysely, type Transaction } from "kysely";
import PgBoss from "pg-boss";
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
    const executeSql: PgBoss.Db["executeSql"] = (text, values) =>
      this.db.connection().execute(async (connection) => {
        const executor = executorOf(connection);
        try {
          return await executor.executeSql(text, values);
        } catch (error) {
          // Some of its statements begin a transaction, which must not go back into the pool.
          await executor.executeSql("rollback", []).catch(() => {});
          throw error;
        }
      });
    const { schema } = this;
    const boss = new PgBoss({ db: { executeSql }, schema, supervise: false, schedule: false });
    await boss.start();
    for (const name of [deadLetterQueue, runsQueue]) await boss.createQueue(name);
    return boss;
  }
}

function executorOf(db: Kysely<RunTables>): PgBoss.Db {
  return { executeSql: (text, values) => db.executeQuery(CompiledQuery.raw(text, values)) };
}
