import { randomBytes } from "node:crypto";
import { CommandError } from "../../common/command-errors";
import type { GatewayCredentials } from "../../module-host/messages";
import { ModuleHost } from "../../module-host/module-host";
import { EnvFiles } from "../env-files";
import type { DebugPorts } from "./debug-ports";

/**
 * Manages the module processes. It keeps a spare one with the common packages loaded, because
 * starting a process is the slowest part of a reload.
 */
export class HostPool {
  readonly credentials: GatewayCredentials = {
    gatewaySecret: randomBytes(24).toString("hex"),
    gatewaySecretHeader: "x-subgraft-dev",
  };
  private readonly running = new Set<ModuleHost>();
  private spare?: ModuleHost;
  private lastFile?: string;
  private spareEnvVersion = 0;

  constructor(
    readonly env = new EnvFiles(),
    readonly debugPorts?: DebugPorts,
  ) {}

  take(file: string): ModuleHost {
    try {
      this.env.load();
    } catch (error) {
      // Keep the last good values. The config watcher reads the same files and reports the error.
      if (!(error instanceof CommandError)) throw error;
    }
    if (this.spareEnvVersion !== this.env.version) this.dropSpare();
    const host = this.spare ?? this.start();
    this.spare = undefined;
    this.lastFile = file;
    return host;
  }

  /**
   * Call this only when nothing is loading, so that starting the spare does not slow down a reload.
   */
  prepareSpare(): void {
    if (this.spare || this.lastFile === undefined) return;
    this.spare = this.start();
    this.spareEnvVersion = this.env.version;
    this.spare.warmUp(this.lastFile);
  }

  /** Node caches package.json, so the spare is stale after one changes. */
  dropSpare(): void {
    void this.spare?.stop();
    this.spare = undefined;
  }

  async stop(): Promise<void> {
    await Promise.all([...this.running].map((host) => host.stop()));
  }

  private start(): ModuleHost {
    const host = new ModuleHost();
    this.running.add(host);
    void host.ended.then(() => {
      this.running.delete(host);
      if (this.spare === host) this.spare = undefined;
    });
    return host;
  }
}
