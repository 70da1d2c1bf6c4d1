/** The servers, by the name of their file in servers/. */
export const peers = {
  subgraft: "subgraft",
  mercurius: "Mercurius, JIT",
  nest: "NestJS, JIT",
  apollo: "@apollo/subgraph",
  pothos: "Pothos",
  recipe: "type-graphql recipe",
  floor: "Hand-written floor",
};
