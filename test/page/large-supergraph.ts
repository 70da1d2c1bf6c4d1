import { composeSupergraph } from "subgraft/supergraph";

/** Each entity is in up to three of the subgraphs, none of which runs. */
export function composeLarge(subgraphCount, entityCount) {
  const entities = Array.from({ length: entityCount }, (_, index) => index);
  const homes = (entity) => [entity, entity * 7 + 1, entity * 3 + 5].map((n) => n % subgraphCount);
  const subgraphs = Array.from({ length: subgraphCount }, (_, team) => ({
    name: `team-${team}`,
    url: `http://127.0.0.1:1/team-${team}`,
    sdl: [
      `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])`,
      `type Query { thing${team}: Thing${team} }`,
      ...entities
        .filter((entity) => homes(entity).includes(team))
        .map(
          (entity) => `type Thing${entity} @key(fields: "id") { id: ID! t${team}e${entity}: Int }`,
        ),
    ].join("\n"),
  }));
  return composeSupergraph(subgraphs);
}
