import { UsageError } from "../common/command-errors";

export const headerOption = {
  value: '"NAME: VALUE"',
  repeatable: true,
  help: "Send this header to the URL. Repeatable.",
} as const;

/** The headers of `--header` if the source is a URL, or `undefined` if it is a file. */
export function headersFor(
  source: string,
  given: readonly string[],
): Record<string, string> | undefined {
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(source)) return Object.fromEntries(given.map(parseHeader));
  if (given.length > 0) throw new UsageError("--header is for a URL, not a file.");
  return undefined;
}

function parseHeader(header: string): [name: string, value: string] {
  const colon = header.indexOf(":");
  // The message leaves out the value, which is probably a secret.
  if (colon < 1)
    throw new UsageError('--header needs a name and a value, as in "authorization: Bearer abc".');
  return [header.slice(0, colon).trim(), header.slice(colon + 1).trim()];
}
