// The process that loads one module: a subgraph, which for `dev` it serves, or the gateway's `access`.
import type * as Inspector from "node:inspector";
import { traceDeclarations } from "../schema/type-graphql/reader.js";
import { SchemaError } from "../common/command-errors.js";
import { type AccessFunction, accessFunctionOf, callAccess } from "./access-calls.js";
import { hostKey } from "./bundle/serve-bundle.js";
import { ModuleLoader } from "./loader/loader.mjs";
import { describeFailure } from "./describe-failure.js";
import type {
  HostCall,
  HostedSubgraph,
  HostMessage,
  HostMethods,
  SubgraphOptions,
} from "./messages.js";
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
  () => new ModuleLoader((file) => void send({ subgraft: "dependency", file })),
);
let drain = async (): Promise<unknown> => undefined;
let stopping: Promise<void> | undefined;
let access: AccessFunction;
const unanswered = new Set<Promise<unknown>>();

const methods: HostMethods = {
  warmUp: (file) => void (ready = ready.then((loader) => warmUp(loader, file))),
  loadSubgraph: (file, options) => load(file, (exports) => hostSubgraph(exports, file, options)),
  loadAccess: (file) =>
    load(file, (exports) => {
      access = accessFunctionOf(exports);
      drain = () => Promise.all(unanswered);
    }),
  callAccess: (request) => callAccess(access, request),
  openInspector(port) {
    inspector().open(port, "127.0.0.1");
    // Otherwise Node waits for the debugger to disconnect.
    process.on("exit", () => inspector().close());
  },
  closeInspector: () => inspector().close(),
  stop: () => void (stopping ??= stop()),
};

process.on("message", ({ id, method, args }: HostCall) => {
  // The module may emit messages of its own.
  if (!Object.hasOwn(methods, method)) return;
  const answer = Promise.resolve(Reflect.apply(methods[method], methods, args))
    .then((result: unknown) => send({ subgraft: "result", id, result }))
    .finally(() => unanswered.delete(answer));
  unanswered.add(answer);
});

// Some terminals and task runners interrupt every process of a tree. The parent then sends "stop".
process.on("SIGINT", () => {});

// The parent was killed, so nothing reads this output or will stop the module's child processes.
process.on("disconnect", () => {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  process.on("exit", () => killGroup(process.pid));
  methods.stop();
});

/** Loaded lazily, because some builds of Node have no inspector. */
function inspector(): typeof Inspector {
  return process.getBuiltinModule("node:inspector");
}

function send(message: HostMessage): Promise<unknown> {
  return new Promise((sent) => process.send?.(message, undefined, undefined, sent));
}

async function warmUp(loader: ModuleLoader, file: string): Promise<ModuleLoader> {
  for (const name of commonPackages) await loader.preload(name, file);
  return loader;
}

async function load<Result>(
  file: string,
  host: (exports: unknown) => Result | Promise<Result>,
): Promise<Result> {
  let phase: "loading" | "running" = "loading";
  const fail = async (error: unknown): Promise<never> => {
    await send({ subgraft: "failed", failure: describeFailure(error, file, phase) });
    process.exit(1);
  };
  const neverSettles = (): void =>
    void fail(new SchemaError("It waits for a promise that nothing will ever settle."));

  const loader = await ready;
  process.on("uncaughtException", (error) => {
    // A module with its own handler has chosen to keep running.
    if (process.listenerCount("uncaughtException") === 1) void fail(error);
  });
  process.once("beforeExit", neverSettles);
  process.channel?.unref();
  try {
    const result = await host(await loader.load(file));
    phase = "running";
    return result;
  } catch (error) {
    return fail(error);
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
  const places = locate ? locationsOf(subgraph) : [];
  return { name, sdl, places, warnings, guards, url: server?.url };
}

/** Drains, then emits SIGTERM as in production. The parent kills a module that takes too long. */
async function stop(): Promise<void> {
  await drain();
  if (!process.emit("SIGTERM", "SIGTERM")) process.exit(0);
  process.channel?.unref();
}
