// Serves the supergraph.graphql of the working folder with the documented configuration.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createGatewayRuntime } from "@graphql-hive/gateway-runtime";
import { gatewayConfig } from "../../docs/examples/deployment/gateway.config";

const server = createServer(createGatewayRuntime(gatewayConfig)).listen(0, "127.0.0.1", () => {
  console.log(`Serving at http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`);
});
