import Module, { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import { isFile, type StampedFile } from "../../common/files/file-stamp.js";
import { readTextFile } from "../../common/files/read-text-file.js";
import { ownFolder } from "../../common/own-package.js";
import { Compiler } from "./compiler.js";
import { type ImportHooks, importHooks } from "./import-hooks.js";
import { optionalSpecifier } from "./optional-import.js";
import { isTypeScript, Project } from "./project.js";
import { installRequireHooks } from "./require-hooks.js";
import { assertParses } from "./swc.js";

const isNode = !process.versions.bun && !process.versions.deno;
const { registerHooks } = Module as { registerHooks?: (hooks: ImportHooks) => void };

/** Loads the user's modules. Its hooks cannot be removed, so it needs its own process. */
export class ModuleLoader {
  private readonly project: Project;
  private readonly compiler: Compiler;
  private readonly hookThread?: MessagePort;
  private readonly imported: string[] = [];

  constructor(private readonly onDependency: (file: StampedFile) => void) {
    const project = (this.project = new Project((file) => this.noteImport(file)));
    this.compiler = new Compiler(project);
    installRequireHooks(project, this.compiler);

    // Node 26 warns of `register`. Earlier versions of `registerHooks` break some CommonJS packages.
    if (!isNode || Number.parseInt(process.versions.node) >= 26) {
      registerHooks?.(importHooks(project, this.compiler));
      return;
    }
    const { port1, port2 } = new MessageChannel();
    const hooks = pathToFileURL(join(ownFolder, "dist/module-host/loader/hook-thread.mjs"));
    Module.register(hooks, { data: port2, transferList: [port2] });
    this.hookThread = port1.on("message", (file: StampedFile) => this.noteImport(file));
    this.hookThread.unref();
  }

  /** The exports of the module. */
  async load(file: string): Promise<unknown> {
    if (isNode || registerHooks) return this.evaluate(file);
    // Bun has no hooks of this kind. It compiles by itself, and does not say what it reads.
    this.compiler.dependOnImportsOf(file);
    return this.evaluate(file).finally(() => {
      const loaded = Object.keys(createRequire(file).cache).filter(isFile);
      for (const path of loaded) this.project.dependOn(path);
    });
  }

  private async evaluate(file: string): Promise<unknown> {
    process.setSourceMapsEnabled(true);
    if (isTypeScript(file) && this.compiler.formatOf(file) === "commonjs") {
      return createRequire(file)(file);
    }
    try {
      return await import(pathToFileURL(file).href).finally(() => this.drainHookMessages());
    } catch (error) {
      if (isUnlocatedSyntaxError(error)) this.findSyntaxError();
      throw error;
    }
  }

  /** Loads a package ahead of time, as the file would. A failure will show when the file does. */
  async preload(name: string, file: string): Promise<void> {
    try {
      // A fresh Project, so that no cached setting outlives the next edit.
      if (new Project(() => {}).declaredFormatOf(file) === "commonjs") createRequire(file)(name);
      else await import(optionalSpecifier(name, file));
    } catch {
      return;
    }
  }

  private noteImport(file: StampedFile): void {
    this.imported.push(file.path);
    this.onDependency(file);
  }

  private drainHookMessages(): void {
    for (let sent; this.hookThread && (sent = receiveMessageOnPort(this.hookThread));) {
      this.noteImport(sent.message as StampedFile);
    }
  }

  private findSyntaxError(): void {
    for (const path of this.imported.toReversed()) {
      if (/\.m?js$/.test(path) && isFile(path)) assertParses(readTextFile(path), path);
    }
  }
}

/** Node does not report which ES module has a syntax error. */
function isUnlocatedSyntaxError(error: unknown): boolean {
  return (
    error instanceof SyntaxError && /^SyntaxError.*\n.*\(node:internal/.test(error.stack ?? "")
  );
}
