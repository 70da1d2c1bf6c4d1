// The process that loads one subgraph module, and for `dev` serves it.
import { traceDeclarations } from "../build/type-graphql/trace.js";
import { SchemaError } from "../common/command-errors.js";
import { Loader } from "./loader/loader.mjs";
import { describeFailure } from "./describe-failure.js";
import type { Order, Report, SubgraphOptions } from "./messages.js";
import { placesOf } from "./places.js";
import { killGroup, startWatchdog } from "./process-group.js";
import { serveModule, subgraphOf } from "./subgraph-module.js";

/** What nearly every subgraph loads. Others' packages may have side effects, so none is added. */
const commonPackages = ["subgraft", "subgraft/server", "type-graphql", "class-validator"];

traceDeclarations();
// The watchdog comes first: Node blocks for good if the thread of the loader's hooks fails to start,
// as it does when the working directory has just been deleted.
let ready = startWatchdog(Number(process.argv.pop())).then(
  () => new Loader((file) => report({ subgraft: "dependency", file })),
);
let stopServer = async (): Promise<void> => {};
let stopping: Promise<void> | undefined;

process.on("message", (order: Order) => {
  if (order.subgraft === "warm up") ready = ready.then((loader) => warmUp(loader, order.file));
  else if (order.subgraft === "load") void load(order.file, order);
  else stopping ??= stop();
});

// The command was killed, so nobody reads our output or will end what the module started.
process.on("disconnect", () => {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  process.on("exit", () => killGroup(process.pid));
  stopping ??= stop();
});

function report(message: Report, then = (): void => {}): void {
  process.send?.(message, undefined, undefined, then);
}

async function warmUp(loader: Loader, file: string): Promise<Loader> {
  for (const name of commonPackages) await loader.preload(name, file);
  return loader;
}

async function load(file: string, { serveTo, locate = true }: SubgraphOptions): Promise<void> {
  let phase: "loading" | "running" = "loading";
  const fail = (error: unknown): void => {
    const failure = describeFailure(error, file, phase);
    report({ subgraft: "failed", failure }, () => process.exit(1));
  };
  const neverSettles = (): void =>
    fail(new SchemaError("It waits for a promise that nothing will ever settle."));

  const loader = await ready;
  process.on("uncaughtException", (error) => {
    // A program that handles these itself has chosen to go on.
    if (process.listenerCount("uncaughtException") === 1) fail(error);
  });
  process.once("beforeExit", neverSettles);
  process.channel?.unref();
  try {
    const { subgraph, serverOptions } = await subgraphOf(await loader.load(file));
    const server = serveTo && (await serveModule(file, subgraph, await serverOptions, serveTo));
    stopServer = server?.stop ?? stopServer;
    phase = "running";
    const { name, sdl, warnings = [], guards } = subgraph;
    const places = locate ? placesOf(subgraph) : [];
    const hosted = { name, sdl, places, warnings, guards, url: server?.url };
    report({ subgraft: "loaded", subgraph: hosted });
  } catch (error) {
    fail(error);
  } finally {
    process.off("beforeExit", neverSettles);
    process.channel?.ref();
  }
}

/** Ends as a deployment would. A module that takes too long over SIGTERM is killed from outside. */
async function stop(): Promise<void> {
  await stopServer();
  if (!process.emit("SIGTERM", "SIGTERM")) process.exit(0);
  process.channel?.unref();
}
