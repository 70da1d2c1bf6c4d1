import { once } from "node:events";
import type { Kysely } from "kysely";
import type { Subgraph } from "subgraft";
import { serveSubgraph, type ServerOptions } from "subgraft/server";
import { ping } from "./database";

interface Service<Tables, Context extends object> {
  subgraph: Promise<Subgraph>;
  serverOptions: ServerOptions<Context>;
  db: Kysely<Tables>;
  /** Closes what the subgraph holds open besides its database. */
  close?: () => Promise<void>;
}

const closeTimeoutMs = 3_000;

/** Runs one replica: migrates, serves until it is told to stop, drains, and closes. */
export async function run<Tables, Context extends object>({
  subgraph,
  serverOptions,
  db,
  close,
}: Service<Tables, Context>): Promise<void> {
  try {
    await ping(db);
    const server = await serveSubgraph(await subgraph, { ...serverOptions, stopOnSignals: false });
    const signal = Promise.race([once(process, "SIGTERM"), once(process, "SIGINT")]);
    console.log(`Serving at ${server.url}`);
    await signal;
    await server.stop();
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  } finally {
    // A database that has stopped answering would keep its connections, and so the process, alive.
    setTimeout(exitUnclosed, closeTimeoutMs).unref();
    await Promise.all([db.destroy(), close?.()]);
  }
}

function exitUnclosed(): void {
  console.error(`Connections were still open after ${closeTimeoutMs} ms. Exiting without them.`);
  process.exit(1);
}
