import { aDuration, aFunction, anObject, assertOptions } from "../common/option-checks";
import { finishesWithin } from "./in-flight";
import type { Logger } from "./logger";

export type HealthStatus = "healthy" | "degraded" | "unhealthy";

/**
 * Returns a `HealthStatus`, or a promise of one. `false`, any other string, a throw and a time-out
 * mean unhealthy; any other value means healthy. The signal aborts at the time-out.
 */
export type HealthCheck = (signal: AbortSignal) => unknown;

export interface HealthOptions {
  /** The checks by name. They run side by side, and the worst status wins. Default: none. */
  checks?: Readonly<Record<string, HealthCheck>>;
  /** How long each check may take. Default: 2,000. */
  timeoutMs?: number;
}

export type HealthConfig = Required<HealthOptions>;

export interface HealthReport {
  readonly status: HealthStatus;
  readonly checks: Readonly<Record<string, HealthStatus>>;
}

const worstFirst: readonly HealthStatus[] = ["unhealthy", "degraded", "healthy"];

export function resolveHealthOptions(options: HealthOptions = {}): HealthConfig {
  assertOptions(options, { checks: anObject, timeoutMs: aDuration }, "health.");
  const { checks = {}, timeoutMs = 2000 } = options;
  const functions = Object.fromEntries(Object.keys(checks).map((name) => [name, aFunction]));
  assertOptions(checks, functions, "health.checks.");
  return { checks, timeoutMs };
}

/** Probes that overlap share one run, since anyone may probe and checks reach the database. */
export function createHealthProbe(
  { checks, timeoutMs }: HealthConfig,
  logger: Logger,
): () => Promise<HealthReport> {
  let running: Promise<HealthReport> | undefined;

  async function runAll(): Promise<HealthReport> {
    const entries = await Promise.all(
      Object.entries(checks).map(async ([name, check]) => {
        try {
          return [name, toStatus(await runWithTimeout(check, timeoutMs))] as const;
        } catch (error) {
          logger.error(`The health check "${name}" failed`, error);
          return [name, "unhealthy"] as const;
        }
      }),
    );
    const worst = worstFirst.find((status) => entries.some((entry) => entry[1] === status));
    return { status: worst ?? "healthy", checks: Object.fromEntries(entries) };
  }

  return () => (running ??= runAll().finally(() => (running = undefined)));
}

async function runWithTimeout(check: HealthCheck, timeoutMs: number): Promise<unknown> {
  const controller = new AbortController();
  const answer = Promise.resolve(check(controller.signal));
  if (await finishesWithin(timeoutMs, answer)) return answer;
  controller.abort(new Error(`It gave no answer within ${timeoutMs} ms.`));
  throw controller.signal.reason;
}

function toStatus(value: unknown): HealthStatus {
  if (typeof value !== "string") return value === false ? "unhealthy" : "healthy";
  const status = worstFirst.find((known) => known === value);
  if (status) return status;
  throw new Error(`It returned "${value}", not "healthy", "degraded" or "unhealthy".`);
}
