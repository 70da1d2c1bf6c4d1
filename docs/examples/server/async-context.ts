import { AsyncLocalStorage } from "node:async_hooks";
import { createServer, type Server } from "node:http";
import type { SubgraphHandler } from "subgraft/server";

export const tenants = new AsyncLocalStorage<string | undefined>();

export function serveTenants(handler: SubgraphHandler): Server {
  return createServer((req, res) => tenants.run(req.headers.host, () => handler(req, res)));
}
