import type { ServerOptions } from "subgraft/server";

export const options: ServerOptions = {
  gatewaySecret: process.env.GATEWAY_SECRET,
  subscriptionCallback: { origins: ["http://router:4000"] },
};
