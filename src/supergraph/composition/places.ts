import type { ASTNode, Source } from "graphql";
import { typeOf } from "./outline";
import type { CompositionPlace } from "./problems";
import type { SubgraphText } from "./subgraph-text";

/** An error or a hint, as the composer gives it. */
export interface ComposerMessage {
  readonly message: string;
  readonly nodes?: readonly ASTNode[];
  readonly source?: Source;
  readonly positions?: readonly number[];
}

/** The subgraphs that a message names: as a `[name]` prefix, or quoted after the word. */
export function namedSubgraphs(message: string, texts: readonly SubgraphText[]): SubgraphText[] {
  const lists = message.match(/\bsubgraphs? (?:"[^"\n]*"(?:, and |, | and )?)+/gi)?.join() ?? "";
  return texts.filter(({ name }) => message.startsWith(`[${name}]`) || lists.includes(`"${name}"`));
}

/**
 * Where a finding lies in each subgraph involved. The composer's nodes say so for most; a subgraph
 * that it only names is searched for the coordinates that the message quotes.
 */
export function findPlaces(
  finding: ComposerMessage,
  texts: readonly SubgraphText[],
): CompositionPlace[] {
  const positions = finding.nodes?.map(({ loc }) => [loc?.source, loc?.start] as const) ?? [
    [finding.source, finding.positions?.[0]] as const,
  ];
  const places = positions.flatMap(([source, offset = 0]) =>
    texts.filter((text) => text.source === source).map((text) => text.placeAt(offset)),
  );

  const named = namedSubgraphs(finding.message, texts);
  const quoted = [...finding.message.matchAll(/"(@?\w+(?:\.\w+)?(?:\(\w+:\))?)"/g)];
  const exact = [...places.map(({ coordinate }) => coordinate), ...quoted.map((match) => match[1])]
    .filter((coordinate) => coordinate !== undefined)
    .sort((a, b) => Number(b.includes(".")) - Number(a.includes(".")));
  const unplaced = places.length === 0;
  for (const text of texts) {
    if (places.some(({ subgraph }) => subgraph === text.name)) continue;
    const isNamed = named.includes(text);
    if (!isNamed && !unplaced) continue;
    const candidates = isNamed ? [...exact, ...exact.map(typeOf)] : exact.slice(0, 1);
    const element = candidates.map((coordinate) => text.find(coordinate)).find(Boolean);
    if (element) places.push(text.placeAt(element.nameAt));
  }
  const keyOf = (place: CompositionPlace): string => `${place.subgraph} ${place.coordinate}`;
  return [...new Map(places.map((place) => [keyOf(place), place])).values()];
}
