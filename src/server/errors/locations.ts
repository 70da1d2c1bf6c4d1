// graphql-js finds the line of each error by reading the query from its start. So the nodes of a
// long query point to an empty text, and errors take their lines from the tokens afterwards.
import { type DocumentNode, type GraphQLError, Source } from "graphql";

export function isLongQuery(query: string): boolean {
  return query.length > 4096;
}

/**
 * Empties the text that a long query's nodes share, and runs `validate`. Then the document and its
 * definitions get the text back, since that is where tools look for it.
 */
export function withCheapErrors<T>(document: DocumentNode, validate: () => T): T {
  const shared = document.loc!.source;
  if (!isLongQuery(shared.body)) return validate();
  const source = new Source(shared.body);
  shared.body = "";
  const result = validate();
  for (const { loc } of [document, ...document.definitions]) Object.assign(loc!, { source });
  return result;
}

export function restoreLocations(error: GraphQLError): void {
  if (error.source?.body !== "" || !error.nodes) return;
  const locations = error.nodes.flatMap(({ loc }) =>
    loc ? { line: loc.startToken.line, column: loc.startToken.column } : [],
  );
  Object.assign(error, { locations });
}
