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
import type { AccessReply, AccessRequest } from "./access-calls";
import { problem, ProblemsError } from "./problems";
import type { HostedSubgraph, HostCommand, HostMessage, SubgraphOptions } from "./messages";
import { hasProcessGroups, killGroup } from "./process-group";

export interface LoadOptions {
  /** A prefix for each line that the module prints. Default: none. */
  readonly label?: string;
  /** Called for each file that the module depends on, even if it fails to load. */
  readonly onDependency?: (file: StampedFile) => void;
}

/** The module needs a port or a lock that another process holds. */
export class ResourceBusyError extends ProblemsError {}

/** The module loads, but exports no subgraph. */
export class NotSubgraphError extends ProblemsError {}

const slowLoadMs = 10_000;
const hostGone = {
  kind: "Error",
  message: "The process of the access function has ended.",
} as const;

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
  private onLoaded?: (subgraph: HostedSubgraph | undefined) => void;
  private onInspectorClosed?: () => void;
  private readonly accessCalls = new Map<number, (reply: AccessReply) => void>();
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
    void this.ended.then(() => this.accessCalls.forEach((settle) => settle(hostGone)));
  }

  /** Loads the packages that a module such as `file` will need, so that `load` has less to do. */
  warmUp(file: string): void {
    this.send({ subgraft: "warm up", file });
  }

  async load(file: string, options: LoadOptions & SubgraphOptions): Promise<HostedSubgraph> {
    const { serveTo, locate, mock } = options;
    return (await this.loadAs({ subgraft: "load", file, serveTo, locate, mock }, options))!;
  }

  /** Loads a module that exports the gateway's `access` function. */
  async loadAccess(file: string, options: LoadOptions): Promise<void> {
    await this.loadAs({ subgraft: "load access", file }, options);
  }

  callAccess(request: AccessRequest): Promise<AccessReply> {
    if (!this.child.connected) return Promise.resolve(hostGone);
    const id = this.nextCall++;
    return new Promise<AccessReply>((resolve) => {
      this.accessCalls.set(id, resolve);
      this.send({ subgraft: "call access", id, request });
    }).finally(() => this.accessCalls.delete(id));
  }

  openInspector(port: number): void {
    this.send({ subgraft: "open inspector", port });
  }

  /** Frees the debugger port. A process paused in the debugger cannot do that, so it is killed. */
  async closeInspector(): Promise<void> {
    const closed = new Promise<void>((resolve) => (this.onInspectorClosed = resolve));
    this.send({ subgraft: "close inspector" });
    const deadline = setTimeout(() => this.child.kill("SIGKILL"), 2_000);
    await Promise.race([closed, this.ended]);
    clearTimeout(deadline);
  }

  /** Gives the module at most this long to clean up, and ends the process. */
  async stop(timeoutMs = 3_000): Promise<void> {
    this.send({ subgraft: "stop" });
    const deadline = setTimeout(() => this.child.kill("SIGKILL"), timeoutMs);
    await this.ended;
    clearTimeout(deadline);
  }

  private async loadAs(
    command: Extract<HostCommand, { file: string }>,
    options: LoadOptions,
  ): Promise<HostedSubgraph | undefined> {
    const { file } = command;
    assertModuleExists(file, command.subgraft === "load" ? "a subgraph" : "an access");
    this.file = realpathSync(file);
    this.options = options;
    const loaded = new Promise<HostedSubgraph | undefined>((resolve) => (this.onLoaded = resolve));
    this.send({ ...command, file: this.file });
    const slow = setInterval(() => printMessage(`Still loading ${displayPath(file)}`), slowLoadMs);
    const outcome = await Promise.race([loaded, this.ended]);
    clearInterval(slow);
    if (outcome instanceof SchemaError) throw outcome;
    return outcome;
  }

  private send(command: HostCommand): void {
    // If the process is gone, `ended` tells why.
    this.child.send(command, () => {});
  }

  private receive(received: HostMessage | null): void {
    if (received?.subgraft === "dependency") this.options.onDependency?.(received.file);
    if (received?.subgraft === "loaded") this.onLoaded?.(received.subgraph);
    if (received?.subgraft === "access") this.accessCalls.get(received.id)?.(received.reply);
    if (received?.subgraft === "inspector closed") this.onInspectorClosed?.();
    if (received?.subgraft === "failed") {
      const { problems, message, resourceBusy, notSubgraph } = received.failure;
      const Kind = resourceBusy
        ? ResourceBusyError
        : notSubgraph
          ? NotSubgraphError
          : ProblemsError;
      this.failure ??= new Kind(problems, message);
    }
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
    return await host.load(file, { ...options, onDependency: ({ path }) => recordInput(path) });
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
