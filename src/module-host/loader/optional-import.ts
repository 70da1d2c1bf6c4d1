const scheme = "subgraft-optional:";

export const emptyModule = "data:text/javascript,";

/** A specifier that resolves as `specifier` does in the file `importer`, or else to nothing. */
export function optionalSpecifier(specifier: string, importer: string): string {
  return scheme + encodeURIComponent(JSON.stringify({ specifier, importer }));
}

export function readOptionalSpecifier(
  text: string,
): { specifier: string; importer: string } | undefined {
  if (!text.startsWith(scheme)) return undefined;
  const json = decodeURIComponent(text.slice(scheme.length));
  return JSON.parse(json) as { specifier: string; importer: string };
}
