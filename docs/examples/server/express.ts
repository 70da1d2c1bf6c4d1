import { createServer, type Server } from "node:http";
import type { Express } from "express";
import type { SubgraphHandler } from "subgraft/server";

export function mountOnExpress(app: Express, handlers: Map<string, SubgraphHandler>): Server {
  for (const [path, handler] of handlers) app.use(path, handler);

  // WebSockets do not pass through Express.
  return createServer(app).on("upgrade", (req, socket, head) => {
    const handler = handlers.get(req.url!.split("?")[0]!);
    if (handler) handler.upgrade(req, socket, head);
    else socket.destroy();
  });
}
