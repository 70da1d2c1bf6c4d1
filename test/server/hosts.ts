import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { createFetchHandler, createHandler } from "subgraft/server";
import { afterTest, listenOn } from "./clients";

export const listenAsHono = (app, path) =>
  listenOn(createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false })), path);

/** Each serves a subgraph through one of the handlers until the test ends. */
export const hosts = {
  async createHandler(subgraph, options = {}) {
    const handler = await createHandler(subgraph, options);
    const url = await listenOn(createServer(handler).on("upgrade", handler.upgrade), "/shop");
    afterTest(handler.stop);
    return { url, stop: handler.stop };
  },
  async createFetchHandler(subgraph, options = {}) {
    const handler = await createFetchHandler(subgraph, options);
    const app = new Hono().all("/shop/*", (c) => handler(c.req.raw));
    const url = await listenAsHono(app, "/shop");
    afterTest(handler.stop);
    return { url, stop: handler.stop };
  },
};
