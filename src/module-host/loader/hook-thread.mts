// Before Node 26, the hooks of `import` run on a thread of their own, which starts here.
import type { InitializeHook } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { Compiler } from "./compiler.js";
import { importHooks } from "./import-hooks.js";
import { Project } from "./project.js";

let dependencies: MessagePort;
const project = new Project((file) => dependencies.postMessage(file));

export const initialize: InitializeHook<MessagePort> = (port) => {
  dependencies = port;
};

export const { resolve, load } = importHooks(project, new Compiler(project));
