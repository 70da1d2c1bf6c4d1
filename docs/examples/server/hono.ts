import { Hono } from "hono";
import type { Subgraph } from "subgraft/typed";
import { createFetchHandler } from "subgraft/server";

export async function createApp(products: Subgraph): Promise<Hono> {
  const handler = await createFetchHandler(products, {
    context: ({ request }) => ({ user: request.headers.get("x-user") }),
  });
  return new Hono().all("/products/*", (c) => handler(c.req.raw));
}
