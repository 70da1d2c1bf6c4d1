// Before Node 26, the hooks of `import` run on a thread of their own, which starts here.
import { createRequire, type InitializeHook } from "node:module";
import type { MessagePort } from "node:worker_threads";
import type * as CompilerModule from "./compiler.js";
import type * as HooksModule from "./import-hooks.js";
import type * as ProjectModule from "./project.js";

// On this thread of Node 22, a CommonJS file that is imported from Yarn's zip cannot require others.
// @ts-expect-error -- tsconfig.json says "commonjs", but a .mts file is emitted as ESM.
const require = createRequire(import.meta.url);
const { Compiler } = require("./compiler.js") as typeof CompilerModule;
const { importHooks } = require("./import-hooks.js") as typeof HooksModule;
const { Project } = require("./project.js") as typeof ProjectModule;

let dependencies: MessagePort;
const project = new Project((file) => dependencies.postMessage(file));

export const initialize: InitializeHook<MessagePort> = (port) => {
  dependencies = port;
};

export const { resolve, load } = importHooks(project, new Compiler(project));
