import { type DocumentNode, Kind, parse } from "graphql";
import type { SubgraphSource } from "../../supergraph";
import { argumentsOfEach, isExtracted } from "../../supergraph/internal";
import { problem, ProblemsError } from "../../module-host/problems";
import type { FederationPin } from "./config";

/**
 * Rover selects its composer by `federation_version`. subgraft has only one composer, so it checks
 * instead that no subgraph needs a newer version than the pinned one, which the router may not
 * support.
 */
export function assertWithinVersion(sources: readonly SubgraphSource[], pin: FederationPin): void {
  const allowed = pin.major === 1 ? -1 : (pin.minor ?? Infinity);
  const pinned = pin.major === 1 ? "1" : `2.${pin.minor}`;
  const problems = sources
    .filter((source) => !isExtracted(source))
    .flatMap(({ name, sdl, locate }) => {
      const minor = linkedMinorVersion(sdl);
      if (minor === undefined || minor <= allowed) return [];
      const lower = locate ? `pass federation: "${pinned}" to buildSubgraph` : "change its @link";
      const message =
        `The subgraph "${name}" links Federation 2.${minor}, but the config's federation_version ` +
        `is ${pinned}. Raise that, or ${lower}.`;
      return [{ ...problem("FEDERATION_VERSION_TOO_LOW", message), subgraphs: [name] }];
    });
  if (problems.length > 0) throw new ProblemsError(problems);
}

function linkedMinorVersion(sdl: string): number | undefined {
  let document: DocumentNode;
  try {
    document = parse(sdl, { noLocation: true });
  } catch {
    // Composition reports the syntax error, with its location.
    return undefined;
  }
  const minor = document.definitions
    .filter((node) => node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION)
    .flatMap((node) => argumentsOfEach("link", node))
    .map(({ url }) => /\/federation\/v2\.(\d+)\/?$/.exec(String(url))?.[1])
    .find(Boolean);
  return minor === undefined ? undefined : Number(minor);
}
