import type { Kysely } from "kysely";
import type { HealthCheck, ServerOptions } from "subgraft/server";
import { isEmbedded, ping } from "./database";

/** The first request to an embedded database may have to create it. */
export const operationMs = isEmbedded() ? 120_000 : 15_000;

/** The server options that all the store's subgraphs share. */
export function commonOptions<Tables>(
  db: Kysely<Tables>,
  checks: Record<string, HealthCheck> = {},
): Pick<ServerOptions, "gatewaySecret" | "limits" | "health"> {
  return {
    // In production the server does not start without it.
    gatewaySecret: process.env.GATEWAY_SECRET,
    limits: { operationMs },
    health: {
      checks: { database: () => ping(db), ...checks },
      // The first check of an embedded database may have to create it.
      timeoutMs: isEmbedded() ? 60_000 : 2_000,
    },
  };
}
