import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/**
 * Waits until no other process holds `folder`, and returns a function that releases it.
 *
 * Each contender leaves a claim and only then looks for others', so two can never both find
 * themselves alone. A claim lasts as long as its process, even one paused in a debugger.
 */
export async function lock(folder: string, patienceMs = 15_000): Promise<() => void> {
  const claims = `${folder}.lock`;
  const own = `${process.pid}-${randomUUID()}`;
  const deadline = Date.now() + patienceMs;
  const release = (): void => {
    process.off("exit", release);
    rmSync(join(claims, own), { force: true });
  };

  mkdirSync(claims, { recursive: true });
  for (;;) {
    writeFileSync(join(claims, own), "");
    const rival = liveClaims(claims).find((claim) => claim !== own);
    if (!rival) break;
    release();
    if (Date.now() >= deadline) {
      throw new Error(
        `Process ${parseInt(rival)} is using ${folder}. Stop it, or set STORE_DATA to another folder. ` +
          `If that process is not the store, delete ${claims}.`,
      );
    }
    await sleep(20 + Math.random() * 60);
  }
  process.on("exit", release);
  return release;
}

function liveClaims(claims: string): string[] {
  return readdirSync(claims).filter((claim) => {
    if (isRunning(parseInt(claim))) return true;
    rmSync(join(claims, claim), { force: true });
    return false;
  });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
