// A subgraph with guards, which the store has none of. It is served as docs/guides/deployment.md says.
import { buildSubgraph, describeObject, describeQuery, describeSubscription } from "subgraft";
import { serveSubgraph } from "subgraft/server";
import { ID } from "type-graphql";
import { optionsFor } from "../../docs/examples/deployment/options";

export const GATEWAY_SECRET = "only for this test";
export const secret = { "x-gateway-secret": GATEWAY_SECRET };
export const signedInAs = (name) => ({ authorization: `Bearer ${name}` });

const guarded = { nullable: true, authenticated: true };
const greeting = { type: () => String, ...guarded, resolve: (_, __, { user }) => `Hi, ${user}` };
const Product = describeObject("Product")
  .key("id")
  .field("id", { type: () => ID })
  .field("greeting", greeting);
const Alert = describeObject("Alert")
  .field("to", { type: () => String })
  .field("product", { type: () => Product });

/** A subscription gives an alert about product 1, one about product 2, and ends. */
export async function serveAlerts(options = {}) {
  const subgraph = await buildSubgraph({
    name: "alerts",
    federation: "2.4",
    access: ({ user }) => (user ? {} : null),
    printAccessDirectives: false,
    strict: true,
    types: [
      describeQuery().field("greeting", greeting),
      describeSubscription().field("alertRaised", {
        type: () => Alert,
        ...guarded,
        async *subscribe(_, __, { user }) {
          for (const id of ["1", "2"]) yield { to: user, product: { id } };
        },
        resolve: (alert) => alert,
      }),
    ],
  });
  return serveSubgraph(subgraph, {
    ...optionsFor((token) => /^Bearer (\w+)$/.exec(String(token))?.[1]),
    gatewaySecret: GATEWAY_SECRET,
    port: 0,
    maskErrors: true,
    ...options,
  });
}
