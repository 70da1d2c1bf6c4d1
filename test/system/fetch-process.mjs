// Serves the built package's Fetch handler with Bun's or Deno's own server.
import { EventEmitter, on } from "node:events";
import process from "node:process";
import { buildSubgraph, describeQuery, describeSubscription } from "../../dist/index.mjs";
import server from "../../dist/server/index.js";

const bus = new EventEmitter();
const signals = [];
const text = (options) => ({ type: () => String, ...options });
const query = describeQuery()
  .field("user", text({ resolve: (_root, _args, { user }) => user }))
  .field("large", text({ resolve: () => "é😀".repeat(100_000) }))
  .field("publish", text({ resolve: () => (bus.emit("news", "é😀"), bus.listenerCount("news")) }))
  .field("aborted", text({ resolve: () => signals.filter(({ aborted }) => aborted).length }))
  .field("stop", text({ resolve: () => (void handler.stop(), "stopping") }));
const subscription = describeSubscription().field(
  "news",
  text({ subscribe: () => on(bus, "news"), resolve: ([news]) => news }),
);

const subgraph = await buildSubgraph({ name: "news", types: [query, subscription] });
const handler = await server.createFetchHandler(subgraph, {
  gatewaySecret: "sesame",
  limits: { bodyBytes: 1000 },
  subscriptionCallback: { origins: process.argv.slice(2) },
  context({ request, req, signal }) {
    signals.push(signal);
    return { user: `${request.headers.get("x-user")} ${req.headers["x-user"]}` };
  },
});

const { Bun, Deno } = globalThis;
const address = { hostname: "127.0.0.1", port: 0 };
const { port } = Bun
  ? Bun.serve({ ...address, fetch: handler })
  : Deno.serve({ ...address, onListen() {} }, handler).addr;
process.stdout.write(`http://127.0.0.1:${port}/graphql\n`);
