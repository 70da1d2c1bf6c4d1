// The process that loads one module: a subgraph, which for `dev` it serves, or the gateway's `access`.
import type * as Inspector from "node:inspector";
import { traceDeclarations } from "../schema/type-graphql/reader.js";
import { SchemaError } from "../common/command-errors.js";
import {
  type AccessFunction,
  accessFunctionOf,
  type AccessRequest,
  callAccess,
} from "./access-calls.js";
import { hostKey } from "./bundle/serve-bundle.js";
import { ModuleLoader } from "./loader/loader.mjs";
import { describeFailure } from "./describe-failure.js";
import type { HostedSubgraph, HostCommand, HostMessage, SubgraphOptions } from "./messages.js";
import { locationsOf } from "./locations.js";
import { killGroup, startWatchdog } from "./process-group.js";
import { mocksOf, serveModule, subgraphOf } from "./subgraph-module.js";

/**
 * Packages to preload, which nearly every subgraph uses. Others are left out, as they may have side
 * effects.
 */
const commonPackages = [
  "subgraft",
  "subgraft/typed",
  "subgraft/server",
  "type-graphql",
  "class-validator",
];

traceDeclarations();
Object.assign(globalThis, { [hostKey]: true });
// The watchdog comes first: Node blocks for good if the thread of the loader's hooks fails to start,
// as it does when the working directory has just been deleted.
let ready = startWatchdog(Number(process.argv.pop())).then(
  () => new ModuleLoader((file) => send({ subgraft: "dependency", file })),
);
let drain = async (): Promise<unknown> => undefined;
let stopping: Promise<void> | undefined;
let access: AccessFunction;
const accessCalls = new Set<Promise<void>>();

process.on("message", (command: HostCommand) => {
  switch (command.subgraft) {
    case "warm up":
      return void (ready = ready.then((loader) => warmUp(loader, command.file)));
    case "load":
      return void load(command.file, (exports) => hostSubgraph(exports, command.file, command));
    case "load access":
      return void load(command.file, hostAccess);
    case "call access":
      return answer(command.id, command.request);
    case "open inspector":
      inspector().open(command.port, "127.0.0.1");
      // Otherwise Node waits for the debugger to disconnect.
      return void process.on("exit", () => inspector().close());
    case "close inspector":
      inspector().close();
      return send({ subgraft: "inspector closed" });
    case "stop":
      stopping ??= stop();
  }
});

// Some terminals and task runners interrupt every process of a tree. The parent then sends "stop".
process.on("SIGINT", () => {});

// The parent was killed, so nothing reads this output or will stop the module's child processes.
process.on("disconnect", () => {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  process.on("exit", () => killGroup(process.pid));
  stopping ??= stop();
});

/** Loaded lazily, because some builds of Node have no inspector. */
function inspector(): typeof Inspector {
  return process.getBuiltinModule("node:inspector");
}

function send(message: HostMessage, then = (): void => {}): void {
  process.send?.(message, undefined, undefined, then);
}

async function warmUp(loader: ModuleLoader, file: string): Promise<ModuleLoader> {
  for (const name of commonPackages) await loader.preload(name, file);
  return loader;
}

async function load(
  file: string,
  host: (exports: unknown) => Promise<HostedSubgraph> | undefined,
): Promise<void> {
  let phase: "loading" | "running" = "loading";
  const fail = (error: unknown): void => {
    const failure = describeFailure(error, file, phase);
    send({ subgraft: "failed", failure }, () => process.exit(1));
  };
  const neverSettles = (): void =>
    fail(new SchemaError("It waits for a promise that nothing will ever settle."));

  const loader = await ready;
  process.on("uncaughtException", (error) => {
    // A module with its own handler has chosen to keep running.
    if (process.listenerCount("uncaughtException") === 1) fail(error);
  });
  process.once("beforeExit", neverSettles);
  process.channel?.unref();
  try {
    const subgraph = await host(await loader.load(file));
    phase = "running";
    send({ subgraft: "loaded", subgraph });
  } catch (error) {
    fail(error);
  } finally {
    process.off("beforeExit", neverSettles);
    process.channel?.ref();
  }
}

async function hostSubgraph(
  exports: unknown,
  file: string,
  { serveTo, mock, locate = true }: SubgraphOptions,
): Promise<HostedSubgraph> {
  if (mock) {
    const { serveMock } = await import("../testing/mocks/mock-subgraph.js");
    const { url, stop } = await serveMock(
      { ...mock, mocks: await mocksOf(exports) },
      { ...serveTo },
    );
    drain = stop;
    return { ...mock, places: [], warnings: [], url };
  }
  const { subgraph, serverOptions } = await subgraphOf(exports);
  const server = serveTo && (await serveModule(file, subgraph, await serverOptions, serveTo));
  drain = server?.stop ?? drain;
  const { name, sdl, warnings = [], guards } = subgraph;
  return {
    name,
    sdl,
    places: locate ? locationsOf(subgraph) : [],
    warnings,
    guards,
    url: server?.url,
  };
}

function hostAccess(exports: unknown): undefined {
  access = accessFunctionOf(exports);
  drain = () => Promise.all(accessCalls);
}

function answer(id: number, request: AccessRequest): void {
  const call = callAccess(access, request)
    .then((reply) => new Promise<void>((sent) => send({ subgraft: "access", id, reply }, sent)))
    .finally(() => accessCalls.delete(call));
  accessCalls.add(call);
}

/** Drains, then emits SIGTERM as in production. The parent kills a module that takes too long. */
async function stop(): Promise<void> {
  await drain();
  if (!process.emit("SIGTERM", "SIGTERM")) process.exit(0);
  process.channel?.unref();
}
