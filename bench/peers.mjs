/** The servers of the shop, by the name of their file in servers/. */
export const peers = {
  subgraft: "subgraft",
  mercurius: "Mercurius, JIT",
  nest: "NestJS, JIT",
  apollo: "@apollo/subgraph",
  pothos: "Pothos",
  recipe: "type-graphql recipe",
  floor: "Hand-written floor",
};

/** The servers of the tracker, on Postgres. */
export const databasePeers = {
  subgraft: "subgraft, Drizzle",
  kysely: "subgraft, Kysely",
  pothos: "Pothos, Drizzle",
  nest: "NestJS, TypeORM",
  mercurius: "Mercurius, SQL",
  floor: "Hand-written floor",
};

/** The gateways that subgraft's is compared with, by the name of their file in servers/. */
export const otherGateways = {
  "apollo-gateway": "@apollo/gateway",
  "hive-jit": "Hive Gateway, JIT",
  "hive-rust": "Hive Gateway, Rust planner",
};

export const titles = {
  ...peers,
  ...otherGateways,
  linked: "subgraft, linked and guarded",
  bundle: "subgraft, bundled",
  "mercurius-bundle": "Mercurius, bundled",
};

/** Those that can be the best. The three on Apollo Server are far behind in every workload. */
export const fastPeers = ["mercurius", "nest"];

export function defaultPeersOf(workload, { headline }) {
  if (workload.everyPeer && !headline) return Object.keys(peers);
  return ["subgraft", ...(workload.floorOnly ? [] : fastPeers), "floor"];
}
