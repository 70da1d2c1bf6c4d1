import type { ServerOptions } from "subgraft/server";

interface Services {
  database: { query(sql: string): Promise<unknown> };
  cache: { isReady: boolean };
}

export function healthOptions({ database, cache }: Services): ServerOptions {
  const options: ServerOptions = {
    health: {
      checks: {
        database: () => database.query("select 1"),
        cache: () => (cache.isReady ? "healthy" : "degraded"),
      },
    },
  };
  return options;
}
