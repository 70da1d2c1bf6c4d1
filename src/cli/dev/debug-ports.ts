import { printMessage } from "../../common/output";
import type { ModuleHost } from "../../module-host/module-host";

/** Assigns each module a debugger port, which it keeps across reloads. */
export class DebugPorts {
  private readonly holders = new Map<string, { readonly port: number; host: ModuleHost }>();

  constructor(private readonly firstPort: number) {}

  async open(name: string, host: ModuleHost): Promise<void> {
    const previous = this.holders.get(name);
    const port = previous?.port ?? this.firstPort + this.holders.size;
    this.holders.set(name, { port, host });
    if (previous) await previous.host.closeInspector();
    else printMessage(`Debug ${name} at 127.0.0.1:${port}`);
    host.openInspector(port);
  }
}
