import type { FastifyInstance, RouteHandlerMethod } from "fastify";
import type { SubgraphHandler } from "subgraft/server";

export function mountOnFastify(app: FastifyInstance, handlers: Map<string, SubgraphHandler>): void {
  for (const [path, handler] of handlers) {
    const route: RouteHandlerMethod = (request, reply) => {
      reply.hijack();
      handler(Object.assign(request.raw, { body: request.body }), reply.raw);
    };
    app.all(path, { bodyLimit: 5 * 1024 * 1024 }, route);
    app.get(`${path}/health`, route);
    app.addHook("preClose", handler.stop);
  }

  app.server.on("upgrade", (req, socket, head) => {
    const handler = handlers.get(req.url!.split("?")[0]!);
    if (handler) handler.upgrade(req, socket, head);
    else socket.destroy();
  });
}
