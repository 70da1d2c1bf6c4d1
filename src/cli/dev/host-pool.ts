import { randomBytes } from "node:crypto";
import { CommandError } from "../../common/command-errors";
import type { GatewayPass } from "../../module-host/messages";
import { ModuleHost } from "../../module-host/module-host";
import { EnvFiles } from "../env-files";
import type { DebugPorts } from "./debug-ports";

/**
 * The processes of all modules. One more stands by with the common packages loaded, since starting
 * a process takes longer than all else that an edit needs.
 */
export class HostPool {
  readonly pass: GatewayPass = {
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
      // The last good values stay. The config's watcher reads the same files, and reports this.
      if (!(error instanceof CommandError)) throw error;
    }
    if (this.spareEnvVersion !== this.env.version) this.dropSpare();
    const host = this.spare ?? this.start();
    this.spare = undefined;
    this.lastFile = file;
    return host;
  }

  /** Call it when nothing is loading, so that the spare takes no time from what the user awaits. */
  prepareSpare(): void {
    if (this.spare || this.lastFile === undefined) return;
    this.spare = this.start();
    this.spareEnvVersion = this.env.version;
    this.spare.warmUp(this.lastFile);
  }

  /** Node reads a package.json once, so the spare is of no use after one has changed. */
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
