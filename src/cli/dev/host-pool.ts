import { randomBytes } from "node:crypto";
import { CommandError } from "../../common/command-errors";
import { printMessage } from "../../common/output";
import type { GatewayCredentials } from "../../module-host/messages";
import { ModuleHost } from "../../module-host/module-host";
import type { EnvFiles } from "../env-files";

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
  private readonly debugged = new Map<string, { port: number; host: ModuleHost }>();
  private spare?: ModuleHost;
  private lastFile?: string;

  constructor(
    readonly env: EnvFiles,
    private readonly firstDebugPort?: number,
  ) {}

  take(file: string): ModuleHost {
    try {
      this.reloadEnv();
    } catch (error) {
      // Keep the last good values. The config watcher reads the same files and reports the error.
      if (!(error instanceof CommandError)) throw error;
    }
    const host = this.spare ?? this.start();
    this.spare = undefined;
    this.lastFile = file;
    return host;
  }

  /** Under `--inspect`, opens the module's debugger port, which it keeps across reloads. */
  async openDebugPort(name: string, host: ModuleHost): Promise<void> {
    if (this.firstDebugPort === undefined) return;
    const previous = this.debugged.get(name);
    const port = previous?.port ?? this.firstDebugPort + this.debugged.size;
    this.debugged.set(name, { port, host });
    if (previous) await previous.host.closeInspector();
    else printMessage(`Debug ${name} at 127.0.0.1:${port}`);
    void host.call("openInspector", port);
  }

  reloadEnv(): void {
    if (this.env.load()) this.dropSpare();
  }

  /**
   * Call this only when nothing is loading, so that starting the spare does not slow down a reload.
   */
  prepareSpare(): void {
    if (this.spare || this.lastFile === undefined) return;
    this.spare = this.start();
    void this.spare.call("warmUp", this.lastFile);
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
