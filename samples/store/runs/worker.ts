import { setTimeout as sleep } from "node:timers/promises";
import type PgBoss from "pg-boss";
import { deadLetterQueue, runsQueue, timeoutSeconds, type JobData } from "./queue";
import type { AnyRunner } from "./runner";

const pollMs = 500;
const maintenanceMs = 5_000;

/**
 * Takes one job at a time. pg-boss's own `work()` does not wait for a job's outcome to be written,
 * so a lost connection would end the process with an unhandled rejection.
 */
export class Worker {
  private loop?: Promise<void>;
  private readonly stopping = new AbortController();
  private maintainedAt = 0;

  constructor(private readonly runner: AnyRunner) {}

  start(): void {
    this.loop ??= this.poll();
  }

  /** Waits for the current attempt to finish, up to its timeout. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.race([this.loop, sleep(timeoutSeconds * 1_000, undefined, { ref: false })]);
  }

  private async poll(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      try {
        if (await this.takeJob(await this.runner.queue.open())) continue;
      } catch (error) {
        console.warn(`Worker: ${(error as Error).message}`);
      }
      await sleep(pollMs, undefined, { signal }).catch(() => {});
    }
  }

  private async takeJob(boss: PgBoss): Promise<boolean> {
    if (Date.now() - this.maintainedAt >= maintenanceMs) {
      this.maintainedAt = Date.now();
      await boss.maintain(); // Retries the jobs of crashed workers, and deletes old jobs.
    }

    const [letter] = await boss.fetch<JobData>(deadLetterQueue);
    if (letter) {
      await this.runner.markDead(letter.data.runId);
      await boss.complete(deadLetterQueue, letter.id);
    }

    const [job] = await boss.fetch<JobData>(runsQueue);
    if (job) {
      const outcome = await this.runner.attempt(job.data.runId, { canRetry: true });
      if (outcome === "retry") await boss.fail(runsQueue, job.id);
      if (outcome === "complete") await boss.complete(runsQueue, job.id);
    }
    return Boolean(letter ?? job);
  }
}
