// Every server's pool: one driver and one size, and it counts what passes.
import { existsSync, readFileSync } from "node:fs";
import pg from "pg";

const clients = [];
let statements = 0;

class CountingClient extends pg.Client {
  constructor(options) {
    super(options);
    clients.push(this);
  }

  query(...args) {
    statements++;
    return super.query(...args);
  }
}

export const poolOptions = { max: 10, idleTimeoutMillis: 0, Client: CountingClient };

export const openPool = (connectionString) => new pg.Pool({ connectionString, ...poolOptions });

/** Totals since the start. Only Linux tells the CPU of Postgres's processes. */
export function databaseUsage() {
  const sum = (figureOf) => clients.reduce((total, client) => total + figureOf(client), 0);
  const microsOf = ({ processID }) => {
    const file = `/proc/${processID}/schedstat`;
    return existsSync(file) ? parseInt(readFileSync(file, "utf8")) / 1000 : 0;
  };
  return {
    statements,
    databaseBytes: sum(({ connection }) => connection.stream.bytesRead),
    databaseCpuMicros: sum(microsOf),
  };
}
