import { type DocumentNode, Kind, print } from "graphql";
import { linksOf } from "../gateway/supergraph-document";

/**
 * Newer subgraph libraries print definitions for connectors that differ from the composer's, which
 * it refuses. Without them it supplies its own, as it does for written SDL.
 */
export function withoutConnectorDefinitions(document: DocumentNode): DocumentNode {
  if (!linksOf(document).some(({ name }) => name === "connect")) return document;
  const definitions = document.definitions.filter((node) =>
    node.kind === Kind.DIRECTIVE_DEFINITION
      ? !node.arguments?.some(({ type }) => /\bconnect__/.test(print(type)))
      : !("name" in node && node.name?.value.startsWith("connect__")),
  );
  return { ...document, definitions };
}
