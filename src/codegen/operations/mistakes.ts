import { getLocation, type GraphQLError, type Source } from "graphql";
import { codeFrame } from "../../supergraph/internal";
import { SchemaError } from "../../common/command-errors";
import { counted } from "../../common/output";

interface Place {
  readonly source: Source;
  readonly line: number;
  readonly column: number;
}

/** The error that lists every mistake, by file and line. */
export function toMistakesError(mistakes: readonly GraphQLError[]): SchemaError {
  const texts = describeAll(mistakes, true);
  return new SchemaError(
    [
      ...texts,
      `The operations have ${counted(texts.length, "mistake")}. Nothing was written.`,
    ].join("\n\n"),
  );
}

/** One text for each error, in the order of files and lines. */
export function describeAll(errors: readonly GraphQLError[], withFrame: boolean): string[] {
  const placed = errors.map((error) => ({ message: error.message, places: placesOf(error) }));
  placed.sort((a, b) => compare(a.places[0], b.places[0]));
  const texts = placed.map(({ message, places: [first, ...others] }) => {
    if (!first) return message;
    const lines = [`${display(first)}  ${message}`];
    if (withFrame) lines.push(codeFrame(first.source.body, first));
    if (others.length > 0) lines.push(`  See also ${others.map(display).join(", ")}.`);
    return lines.join("\n");
  });
  // A fragment is checked again for each operation that uses it.
  return [...new Set(texts)];
}

/** An error's own `locations` do not say which file each is in. */
function placesOf({ nodes, source, locations = [] }: GraphQLError): Place[] {
  if (!nodes) return source ? locations.map((location) => ({ source, ...location })) : [];
  return nodes.flatMap(({ loc }) =>
    loc ? [{ source: loc.source, ...getLocation(loc.source, loc.start) }] : [],
  );
}

function compare(a: Place | undefined, b: Place | undefined): number {
  if (!a || !b) return Number(!a) - Number(!b);
  return a.source.name.localeCompare(b.source.name, "en") || a.line - b.line || a.column - b.column;
}

function display({ source, line, column }: Place): string {
  return `${source.name}:${line}:${column}`;
}
