import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";

/** A host leads a process group, so that what the user's code starts ends with it. */
export const hasProcessGroups = process.platform !== "win32";

export function killGroup(leader: number): void {
  try {
    process.kill(hasProcessGroups ? -leader : leader, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

/** Kills this process and its group if the parent dies. Resolves once the watchdog is running. */
export async function startWatchdog(commandPid: number): Promise<void> {
  const worker = new Worker(join(__dirname, "watchdog.js"), { workerData: commandPid });
  await once(worker, "message");
  worker.unref();
}
