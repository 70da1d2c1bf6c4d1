import { createRequire, register } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import type { StampedFile } from "../files/file-stamp.js";
import { ownFolder } from "../own-package.js";
import { Compiler } from "./compiler.js";
import { optionalSpecifier } from "./optional-import.js";
import { isTypeScript, Project } from "./project.js";
import { installRequireHooks } from "./require-hooks.js";

/** Loads the user's modules. It hooks into Node for good, so it belongs in a process of its own. */
export class Loader {
  private readonly project: Project;
  private readonly compiler: Compiler;
  private readonly hookThread: MessagePort;

  constructor(private readonly onDependency: (file: StampedFile) => void) {
    this.project = new Project(onDependency);
    this.compiler = new Compiler(this.project);
    installRequireHooks(this.project, this.compiler);

    const { port1, port2 } = new MessageChannel();
    const hooks = pathToFileURL(join(ownFolder, "dist/cli/loader/import-hooks.mjs"));
    register(hooks, { data: port2, transferList: [port2] });
    this.hookThread = port1.on("message", onDependency);
    this.hookThread.unref();
  }

  /** The exports of the module. */
  async load(file: string): Promise<unknown> {
    process.setSourceMapsEnabled(true);
    try {
      if (isTypeScript(file) && this.compiler.formatOf(file) === "commonjs") {
        return createRequire(file)(file);
      }
      return await import(pathToFileURL(file).href);
    } finally {
      for (let sent; (sent = receiveMessageOnPort(this.hookThread));) {
        this.onDependency(sent.message as StampedFile);
      }
    }
  }

  /** Loads a package ahead of time, as the file would. A failure will show when the file does. */
  async preload(name: string, file: string): Promise<void> {
    try {
      // A project of its own, so that no setting is remembered from before the next edit.
      if (new Project(() => {}).declaredFormatOf(file) === "commonjs") createRequire(file)(name);
      else await import(optionalSpecifier(name, file));
    } catch {
      return;
    }
  }
}
