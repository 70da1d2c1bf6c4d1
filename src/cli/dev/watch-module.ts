import { basename } from "node:path";
import { CommandError } from "../../common/command-errors";
import { printMessage } from "../../common/output";
import { type LoadOptions, ModuleError, type ModuleHost } from "../../module-host/module-host";
import { attempt } from "../../module-host/problems";
import { FileWatch } from "./file-watch";
import type { HostPool } from "./host-pool";
import type { Watched } from "./watched";

/**
 * After this many crashes in a row, each within `stableAfterMs` of starting, a module stays down
 * until an edit.
 */
const maxCrashes = 3;
const stableAfterMs = 10_000;

/**
 * Reloads a module in a new process after each edit or crash, while the old process keeps serving.
 * `loadIn` makes a version, whose `retire` ends its process.
 */
export function watchModule<Version>(
  watched: Watched<Version>,
  file: string,
  pool: HostPool,
  loadIn: (host: ModuleHost, options: LoadOptions, retire: () => Promise<void>) => Promise<Version>,
): void {
  const { name } = watched;
  const serving = new Set<ModuleHost>();
  let crashes = 0;
  let lastLoad: AbortSignal;

  async function load(changedFile?: string): Promise<void> {
    const signal = (lastLoad = watched.begin(changedFile));
    const watch = new FileWatch(() => [file, ...pool.env.paths], onEdit, signal);
    const host = pool.take(file);
    signal.addEventListener("abort", () => {
      if (!serving.has(host)) void host.stop();
    });
    await pool.openDebugPort(name, host);
    if (signal.aborted) return;
    const options = { label: name, onDependency: watch.add };
    const outcome = await attempt(() => loadIn(host, options, () => retire(host)));
    if (signal.aborted) return;

    if (outcome instanceof ModuleError && outcome.reason === "resource busy" && serving.size > 0) {
      return takeOver(signal);
    }
    void (outcome instanceof CommandError ? host.stop() : serve(host));
    watched.finish(outcome);
  }

  function onEdit(path: string): void {
    crashes = 0;
    if (basename(path) === "package.json") pool.dropSpare();
    void load(path);
  }

  async function takeOver(signal: AbortSignal): Promise<void> {
    printMessage(
      `${name} needs a port or lock that its old process holds. Stopping that process first.`,
    );
    await Promise.all([...serving].map(retire));
    if (!signal.aborted) await load();
  }

  function retire(host: ModuleHost): Promise<void> {
    serving.delete(host);
    return host.stop();
  }

  /** A process that ends before it is retired has crashed. */
  async function serve(host: ModuleHost): Promise<void> {
    serving.add(host);
    const startedAt = performance.now();
    const reason = await host.ended;
    if (!serving.delete(host) || lastLoad.aborted) return;
    crashes = performance.now() - startedAt < stableAfterMs ? crashes + 1 : 1;
    if (watched.busy) return printMessage(`[${name}] ${reason.message}`);
    watched.finish(reason);
    if (crashes < maxCrashes) return load();
    printMessage(`${name} keeps crashing. It starts again with the next edit.`);
  }

  void load();
}
