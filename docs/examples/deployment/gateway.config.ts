import type { GatewayConfigSupergraph } from "@graphql-hive/gateway-runtime";

export const gatewayConfig = {
  supergraph: "supergraph.graphql",
  transportEntries: {
    "*.http": {
      headers: [["x-gateway-secret", "{env.GATEWAY_SECRET}"]],
      options: { method: "POST" },
    },
  },
  propagateHeaders: {
    fromClientToSubgraphs: ({ request }) => ({
      authorization: request.headers.get("authorization"),
    }),
  },
} satisfies GatewayConfigSupergraph;
