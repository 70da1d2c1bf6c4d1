import { displayPath } from "../../common/files/display-path";
import { typeOf } from "./outline";
import { type ComposerMessage, findPlaces, namedSubgraphs } from "./places";
import type { CompositionPlace, CompositionProblem } from "./problems";
import { remedies } from "./remedies";
import { isSharedByField } from "./sharing";
import type { SubgraphText } from "./subgraph-text";

/** Restates an error or hint of the composer in terms of the user's source. */
export function explain(
  code: string,
  finding: ComposerMessage,
  texts: readonly SubgraphText[],
): CompositionProblem {
  const places = findPlaces(finding, texts);
  const named = namedSubgraphs(finding.message, texts);
  const involved = texts.filter(
    (text) => named.includes(text) || places.some(({ subgraph }) => subgraph === text.name),
  );
  return toProblem({
    code,
    message: finding.message,
    subgraphs: involved.map(({ name }) => name),
    places,
    remedy: chooseRemedy(
      code,
      finding.message,
      places[0]?.coordinate,
      involved.length > 0 ? involved : texts,
    ),
  });
}

/** Adds the properties that follow from the others. */
export function toProblem(
  parts: Omit<CompositionProblem, "coordinate" | "location" | "text">,
): CompositionProblem {
  const problem = {
    ...parts,
    coordinate: parts.places[0]?.coordinate,
    location: parts.places.find(({ location }) => location)?.location,
  };
  return { ...problem, text: print(problem) };
}

function chooseRemedy(
  code: string,
  message: string,
  coordinate = "the type",
  involved: readonly SubgraphText[],
): string | undefined {
  const type = typeOf(coordinate);
  const sharedByField = isSharedByField(type, involved);
  const remedy = remedies[code]?.({ message, type, coordinate, sharedByField });
  return involved.some(({ isCode }) => isCode) ? remedy?.code : remedy?.sdl;
}

function print(problem: Omit<CompositionProblem, "text">): string {
  const { code, message, coordinate, places, remedy } = problem;
  const lines = [`${coordinate ? `${coordinate}  ` : ""}[${code}]`, indent(message.trimEnd(), 2)];
  let shown: string | undefined;
  for (const place of places) {
    lines.push(`  ${heading(place)}`);
    // Subgraphs that share a class share its lines too.
    if (place.frame !== "" && place.frame !== shown) lines.push(indent(place.frame, 4));
    shown = place.frame;
  }
  if (remedy) lines.push(`  Fix: ${remedy}`);
  // Strip control characters: a remote subgraph's text must not inject terminal escapes.
  return lines.join("\n").replace(/[^\P{Cc}\n]/gu, " ");
}

function heading({ subgraph, location }: CompositionPlace): string {
  if (!location) return `In the SDL of ${subgraph}:`;
  return `In ${subgraph}, at ${displayPath(location.file)}:${location.line}`;
}

function indent(text: string, width: number): string {
  return text.replace(/^(?=.)/gm, " ".repeat(width));
}
