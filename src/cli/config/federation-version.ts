import { type DocumentNode, Kind, parse } from "graphql";
import type { SubgraphSource } from "../../supergraph";
import { applicationsOf } from "../../supergraph/internal";
import { problem, ProblemsError } from "../../module-host/problems";
import type { FederationPin } from "./config";

/**
 * Rover picks its composer by `federation_version`. We have one composer, so we check what the pin
 * promises: that no subgraph needs more than the pinned version, which the router may lack.
 */
export function assertWithinVersion(sources: readonly SubgraphSource[], pin: FederationPin): void {
  const allowed = pin.major === 1 ? -1 : (pin.minor ?? Infinity);
  const pinned = pin.major === 1 ? "1" : `2.${pin.minor}`;
  const problems = sources.flatMap(({ name, sdl, locate }) => {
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
    // Composition reports this, with its place.
    return undefined;
  }
  const minor = document.definitions
    .filter((node) => node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION)
    .flatMap((node) => applicationsOf("link", node))
    .map(({ url }) => /\/federation\/v2\.(\d+)\/?$/.exec(String(url))?.[1])
    .find(Boolean);
  return minor === undefined ? undefined : Number(minor);
}
