export const gatewayConfig = {
  supergraph: "supergraph.graphql",
  transportEntries: {
    "*.http": { headers: [["x-gateway-secret", "{env.GATEWAY_SECRET}"]] },
  },
};
