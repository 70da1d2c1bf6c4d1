import type { GatewayConfigSupergraph } from "@graphql-hive/gateway-runtime";

const headers: [string, string][] = [
  ["x-gateway-secret", "{env.GATEWAY_SECRET}"],
  ["authorization", "{context.headers.authorization}"],
];

export const gatewayConfig = {
  supergraph: "supergraph.graphql",
  transportEntries: {
    "*.http": { headers, options: { subscriptions: { kind: "ws", headers } } },
  },
} satisfies GatewayConfigSupergraph;
