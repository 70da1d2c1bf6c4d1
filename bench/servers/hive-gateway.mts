// Hive Gateway's runtime on node:http, without the work that the other gateways do not do.
import { once } from "node:events";
import { createServer } from "node:http";
import { createGatewayRuntime } from "@graphql-hive/gateway-runtime";

export async function serveOnHive(config) {
  const runtime = createGatewayRuntime({
    logging: "error",
    requestId: false,
    cors: false,
    graphiql: false,
    landingPage: false,
    transportEntries: { "*.http": { options: { deduplicateInflightRequests: false } } },
    ...config,
  });
  const server = createServer(runtime);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}/graphql`;
}
