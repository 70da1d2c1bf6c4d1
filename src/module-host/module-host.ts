import { type ChildProcess, fork, type ForkOptions, type SpawnOptions } from "node:child_process";
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { SchemaError, UsageError } from "../common/command-errors";
import { displayPath } from "../common/files/display-path";
import { isFile, type StampedFile } from "../common/files/file-stamp";
import { recordInput } from "../common/files/inputs";
import { suggestSibling } from "../common/files/read-text-file";
import { printMessage } from "../common/output";
import { problem, ProblemsError } from "./problems";
import type {
  HostedSubgraph,
  HostMessage,
  HostMethods,
  ModuleFailure,
  SubgraphOptions,
} from "./messages";
import { hasProcessGroups, killGroup } from "./process-group";

export interface LoadOptions {
  /** A prefix for each line that the module prints. Default: none. */
  readonly label?: string;
  /** Called for each file that the module depends on, even if it fails to load. */
  readonly onDependency?: (file: StampedFile) => void;
}

/** A module failed to load, or crashed. */
export class ModuleError extends ProblemsError {
  readonly reason: ModuleFailure["reason"];

  constructor({ problems, message, reason }: ModuleFailure) {
    super(problems, message);
    this.reason = reason;
  }
}

const slowLoadMs = 10_000;

/**
 * A child process for one module. The module's output goes to standard error, its open handles end
 * with the process, and subgraphs share no state.
 */
export class ModuleHost {
  /** Resolves with the reason when the process exits. After `stop`, the reason can be ignored. */
  readonly ended: Promise<SchemaError>;
  private readonly child: ChildProcess;
  private options: LoadOptions = {};
  private file = "";
  private failure?: SchemaError;
  private readonly calls = new Map<number, (result: unknown) => void>();
  private nextCall = 0;

  constructor() {
    const options: ForkOptions & SpawnOptions = {
      stdio: ["ignore", "pipe", "pipe", "ipc"],
      execArgv: [],
      // Ctrl-C goes to a whole process group, or on Windows a console. The host gets its own.
      detached: hasProcessGroups,
      windowsHide: true,
      // PORT is the gateway's. A module that listens by itself gets a free port.
      env: { ...process.env, PORT: "0" },
    };
    this.child = fork(join(__dirname, "host-main.mjs"), [String(process.pid)], options);
    this.child.on("message", (received: HostMessage | null) => this.receive(received));
    for (const input of [this.child.stdout, this.child.stderr] as Readable[]) {
      createInterface({ input }).on("line", (line) => this.relay(line));
    }
    this.ended = new Promise((resolve) => {
      this.child.on("error", (error) => resolve(new SchemaError(error.message)));
      this.child.on("exit", () => this.releaseGroup());
      this.child.on("close", (code, signal) => resolve(this.failure ?? this.exited(code, signal)));
    });
    void this.ended.then((reason) => this.calls.forEach((settle) => settle(reason)));
  }

  /** Resolves with the method's result, or else with the reason why the process has ended. */
  call<Method extends keyof HostMethods>(
    method: Method,
    ...args: Parameters<HostMethods[Method]>
  ): Promise<Awaited<ReturnType<HostMethods[Method]>> | SchemaError> {
    const id = this.nextCall++;
    const result = new Promise((resolve) => {
      this.calls.set(id, resolve);
      this.child.send({ id, method, args }, (error) => error && resolve(this.ended));
    });
    return result.finally(() => this.calls.delete(id)) as Promise<never>;
  }

  loadSubgraph(file: string, options: LoadOptions & SubgraphOptions): Promise<HostedSubgraph> {
    const { serveTo, locate, mock } = options;
    return this.load(file, "a subgraph", options, (realPath) =>
      this.call("loadSubgraph", realPath, { serveTo, locate, mock }),
    );
  }

  loadAccess(file: string, options: LoadOptions): Promise<void> {
    return this.load(file, "an access", options, (realPath) => this.call("loadAccess", realPath));
  }

  /** Frees the debugger port. A process paused in the debugger cannot do that, so it is killed. */
  closeInspector(): Promise<void> {
    return this.killUnless(this.call("closeInspector"), 2_000);
  }

  /** Gives the module at most this long to clean up, and ends the process. */
  stop(timeoutMs = 3_000): Promise<void> {
    void this.call("stop");
    return this.killUnless(this.ended, timeoutMs);
  }

  private async killUnless(done: Promise<unknown>, withinMs: number): Promise<void> {
    const deadline = setTimeout(() => this.child.kill("SIGKILL"), withinMs);
    await done;
    clearTimeout(deadline);
  }

  private async load<Result>(
    file: string,
    kind: string,
    options: LoadOptions,
    call: (realPath: string) => Promise<Result | SchemaError>,
  ): Promise<Result> {
    assertModuleExists(file, kind);
    this.file = realpathSync(file);
    this.options = options;
    const slow = setInterval(() => printMessage(`Still loading ${displayPath(file)}`), slowLoadMs);
    const outcome = await Promise.race([call(this.file), this.ended]);
    clearInterval(slow);
    if (outcome instanceof SchemaError) throw outcome;
    return outcome;
  }

  private receive(received: HostMessage | null): void {
    if (received?.subgraft === "dependency") this.options.onDependency?.(received.file);
    if (received?.subgraft === "result") this.calls.get(received.id)?.(received.result);
    if (received?.subgraft === "failed") this.failure ??= new ModuleError(received.failure);
  }

  private relay(line: string): void {
    printMessage(this.options.label ? `[${this.options.label}] ${line}` : line);
  }

  private releaseGroup(): void {
    // Without a group, the id may be another process's by now.
    if (hasProcessGroups && this.child.pid !== undefined) killGroup(this.child.pid);
    // A process that the module started, and that left the group, may hold the pipes open.
    const closePipes = () => this.child.stdio.forEach((pipe) => pipe?.destroy());
    setTimeout(closePipes, 500).unref();
  }

  private exited(code: number | null, signal: string | null): SchemaError {
    const how = signal ? `was ended by ${signal}` : `exited with code ${code}`;
    const text = `The process of ${displayPath(this.file)} ${how}.`;
    return new ProblemsError([problem("MODULE_FAILED", text)]);
  }
}

/** Loads a module in a temporary process to read its schema. */
export async function inspectModule(
  file: string,
  options: Pick<LoadOptions & SubgraphOptions, "label" | "locate">,
): Promise<HostedSubgraph> {
  assertModuleExists(file);
  const host = new ModuleHost();
  recordInput(file);
  try {
    return await host.loadSubgraph(file, {
      ...options,
      onDependency: ({ path }) => recordInput(path),
    });
  } finally {
    await host.stop(1_000);
  }
}

export function assertModuleExists(file: string, kind = "a subgraph"): void {
  const cannotLoad = `Cannot load ${displayPath(file)}`;
  if (!isFile(file))
    throw new UsageError(`${cannotLoad}: there is no such file.${suggestSibling(file)}`);
  if (!/\.([cm]?[jt]s|tsx)$/.test(file)) {
    throw new UsageError(`${cannotLoad}: ${kind} module is a TypeScript or JavaScript file.`);
  }
}
