/** The subgraph servers, by the name of their file in servers/. */
export const peers = {
  subgraft: "subgraft",
  mercurius: "Mercurius, JIT",
  nest: "NestJS, JIT",
  apollo: "@apollo/subgraph",
  pothos: "Pothos",
  recipe: "type-graphql recipe",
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
};

const onApolloServer = ["apollo", "pothos", "recipe"];

/** Those on Apollo Server are far behind in every workload, so a few are enough to place them. */
export const defaultPeersOf = ({ everyPeer }) =>
  Object.keys(peers).filter((peer) => everyPeer || !onApolloServer.includes(peer));

export const rivalsOf = (workload) =>
  defaultPeersOf(workload).filter((peer) => peer !== "subgraft" && peer !== "floor");
