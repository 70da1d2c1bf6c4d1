import type { GatewayOptions } from "subgraft/supergraph";

const users = new Map([["Bearer ann", { scopes: ["read:orders"], policies: ["staff"] }]]);

export const access: GatewayOptions["access"] = ({ req, connectionParams }) =>
  users.get(String(req.headers.authorization ?? connectionParams?.authorization)) ?? null;
