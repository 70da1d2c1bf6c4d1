import type { GatewayConfigSupergraph } from "@graphql-hive/gateway-runtime";

const headers: [string, string][] = [["x-gateway-secret", "{env.GATEWAY_SECRET}"]];

export const gatewayConfig = {
  supergraph: "supergraph.graphql",
  transportEntries: {
    "*.http": { headers, options: { subscriptions: { kind: "ws", headers } } },
  },
  propagateHeaders: {
    fromClientToSubgraphs: ({ request }) => ({
      authorization: request.headers.get("authorization"),
    }),
  },
} satisfies GatewayConfigSupergraph;
