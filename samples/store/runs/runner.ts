import { GraphQLError } from "graphql";
import { sql, type Kysely, type Transaction } from "kysely";
import { Queue, timeoutSeconds } from "./queue";
import { runColumns, type RunTables } from "./tables";
import { RunMode, RunState, type Run } from "./types";

/** A piece of work. Its input and output are stored as JSON. */
export type Task<Tables> = (trx: Transaction<Tables>, input: never) => Promise<object>;

/** A failure that another attempt would only repeat. Its message is for the client. */
export class PermanentError extends Error {}

const { PENDING, RUNNING, COMPLETED, FAILED } = RunState;
const now = sql<Date>`clock_timestamp()`;
const noFailure = { failureMessage: null, failureStack: null };

/** Starts tasks, and makes every change to their records. */
export class Runner<Tables, Tasks extends Record<string, Task<Tables>>> {
  readonly db: Kysely<RunTables>;
  readonly queue: Queue;

  constructor(
    db: Kysely<Tables & RunTables>,
    queueSchema: string,
    private readonly tasks: Tasks,
  ) {
    this.db = db as unknown as Kysely<RunTables>;
    this.queue = new Queue(this.db, queueSchema);
  }

  async start<Name extends keyof Tasks & string>(
    name: Name,
    input: Parameters<Tasks[Name]>[1],
    mode: RunMode,
  ): Promise<Run> {
    const run = await this.queue.add(mode === RunMode.QUEUE ? "work" : "watch", (trx) =>
      trx
        .insertInto("runs")
        .values({ name, input: JSON.stringify(input) })
        .returning(runColumns)
        .executeTakeFirstOrThrow(),
    );
    if (mode === RunMode.QUEUE) return run;
    await this.attempt(run.id, { canRetry: false });
    const record = this.db.selectFrom("runs").select(runColumns).where("id", "=", run.id);
    return record.executeTakeFirstOrThrow();
  }

  /**
   * Runs the task once. Returns what to do with the job, or undefined if another attempt took over.
   * A job may be delivered twice, but the task commits together with its record, and so only once.
   */
  async attempt(
    id: string,
    { canRetry }: { canRetry: boolean },
  ): Promise<"complete" | "retry" | undefined> {
    const run = await this.updateUnfinished(id)
      .set({ state: RUNNING, attempts: sql`attempts + 1`, startedAt: now, ...noFailure })
      .returning(["name", "input", "attempts"])
      .executeTakeFirst();
    if (!run) return "complete";
    const updateOwn = (db: Kysely<RunTables>) =>
      this.updateUnfinished(id, db).where("attempts", "=", run.attempts).returning("state");

    try {
      await this.db.transaction().execute(async (trx) => {
        // A task gets more time than a request, but one that hangs must not keep its locks.
        const timeout = `${timeoutSeconds}s`;
        await sql`select set_config('statement_timeout', ${timeout}, true),
          set_config('lock_timeout', ${timeout}, true),
          set_config('idle_in_transaction_session_timeout', ${timeout}, true)`.execute(trx);
        const task = this.tasks[run.name];
        if (!task) throw new Error(`This process has no task named ${run.name}.`);
        const output = await task(trx as unknown as Transaction<Tables>, run.input as never);
        await updateOwn(trx)
          .set({ state: COMPLETED, output: JSON.stringify(output), finishedAt: now })
          .executeTakeFirstOrThrow(() => new Error("The attempt ran out of time."));
      });
      return "complete";
    } catch (error) {
      const isPermanent = error instanceof PermanentError;
      if (!isPermanent) console.error(`Attempt ${run.attempts} of run ${id} failed:`, error);
      const { message, stack } = error as Error;
      // Hides unexpected errors in production, as the server does.
      const isMasked = !isPermanent && process.env.NODE_ENV === "production";
      const failed = await updateOwn(this.db)
        .set(canRetry && !isPermanent ? { state: PENDING } : { state: FAILED, finishedAt: now })
        .set({ failureMessage: isMasked ? "Internal server error" : message, failureStack: stack })
        .executeTakeFirst();
      return failed && (failed.state === PENDING ? "retry" : "complete");
    }
  }

  /** Marks a run as dead, unless it has finished in the meantime. */
  async markDead(id: string): Promise<void> {
    const lost = `The run did not end within ${timeoutSeconds} seconds.`;
    await this.updateUnfinished(id)
      .set({ state: FAILED, isDead: true, finishedAt: now })
      .set({ failureMessage: sql`coalesce(failure_message, ${lost})` })
      .execute();
  }

  retry(id: string): Promise<Run> {
    return this.queue.add("work", (trx) =>
      updateDead(trx, id)
        .set({ state: PENDING, finishedAt: null })
        .executeTakeFirstOrThrow(notDeadError),
    );
  }

  dismiss(id: string): Promise<Run> {
    return updateDead(this.db, id).executeTakeFirstOrThrow(notDeadError);
  }

  private updateUnfinished(id: string, db = this.db) {
    return db.updateTable("runs").where("id", "=", id).where("state", "in", [PENDING, RUNNING]);
  }
}

/** The part of a Runner that does not depend on its tasks. */
export type AnyRunner = Omit<Runner<never, never>, "start">;

function updateDead(db: Kysely<RunTables>, id: string) {
  return db
    .updateTable("runs")
    .set({ isDead: false })
    .where("id", "=", id)
    .where("isDead", "=", true)
    .returning(runColumns);
}

function notDeadError(): Error {
  return new GraphQLError("No dead run has this id.", { extensions: { code: "NOT_FOUND" } });
}
