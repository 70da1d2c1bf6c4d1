import { once } from "node:events";
import type { Kysely } from "kysely";
import type { Subgraph } from "subgraft/typed";
import { serveSubgraph, type ServerOptions } from "subgraft/server";
import { ping } from "./database";

interface Resources<Tables> {
  db: Kysely<Tables>;
  /** Closes what the process holds open besides its database. */
  close?: () => Promise<void>;
}

interface Service<Tables, Context extends object> extends Resources<Tables> {
  subgraph: Promise<Subgraph>;
  serverOptions: ServerOptions<Context>;
}

const closeTimeoutMs = 3_000;

/** Runs one replica of a subgraph. */
export function run<Tables, Context extends object>({
  subgraph,
  serverOptions,
  ...resources
}: Service<Tables, Context>): Promise<void> {
  return runUntilSignal(resources, async () => {
    const server = await serveSubgraph(await subgraph, { ...serverOptions, stopOnSignals: false });
    return { status: `Serving at ${server.url}`, stop: () => server.stop() };
  });
}

/** Migrates, starts, waits until it is told to stop, drains, and closes. */
export async function runUntilSignal<Tables>(
  { db, close }: Resources<Tables>,
  start: () => Promise<{ status: string; stop: () => Promise<void> }>,
): Promise<void> {
  try {
    await ping(db);
    const { status, stop } = await start();
    const signal = Promise.race([once(process, "SIGTERM"), once(process, "SIGINT")]);
    console.log(status);
    await signal;
    await stop();
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  } finally {
    // A database that has stopped answering would keep its connections, and so the process, alive.
    setTimeout(exitUnclosed, closeTimeoutMs).unref();
    await close?.();
    await db.destroy();
  }
}

function exitUnclosed(): void {
  console.error(`Connections were still open after ${closeTimeoutMs} ms. Exiting without them.`);
  process.exit(1);
}
