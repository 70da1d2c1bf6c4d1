import { getLocation, type GraphQLError, type Source } from "graphql";
import { codeFrame } from "../../supergraph/internal";
import { SchemaError } from "../../common/command-errors";
import { counted } from "../../common/output";

interface Position {
  readonly source: Source;
  readonly line: number;
  readonly column: number;
}

/** One error that lists all the given ones, by file and line. */
export function toOperationsError(errors: readonly GraphQLError[]): SchemaError {
  const texts = describeAll(errors, true);
  return new SchemaError(
    [...texts, `The operations have ${counted(texts.length, "error")}. Nothing was written.`].join(
      "\n\n",
    ),
  );
}

/** One text for each error, in the order of files and lines. */
export function describeAll(errors: readonly GraphQLError[], withFrame: boolean): string[] {
  const located = errors.map((error) => ({
    message: error.message,
    positions: positionsOf(error),
  }));
  located.sort((a, b) => compare(a.positions[0], b.positions[0]));
  const texts = located.map(({ message, positions: [first, ...others] }) => {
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
function positionsOf({ nodes, source, locations = [] }: GraphQLError): Position[] {
  if (!nodes) return source ? locations.map((location) => ({ source, ...location })) : [];
  return nodes.flatMap(({ loc }) =>
    loc ? [{ source: loc.source, ...getLocation(loc.source, loc.start) }] : [],
  );
}

function compare(a: Position | undefined, b: Position | undefined): number {
  if (!a || !b) return Number(!a) - Number(!b);
  return a.source.name.localeCompare(b.source.name, "en") || a.line - b.line || a.column - b.column;
}

function display({ source, line, column }: Position): string {
  return `${source.name}:${line}:${column}`;
}
