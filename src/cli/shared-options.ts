// The options that several commands have.
import { UsageError } from "../common/command-errors";

/** The options of every command that loads modules or the config. */
export const envOptions = {
  "env-file": {
    value: "FILE",
    repeatable: true,
    help: "Load environment variables from this file; existing ones win. Repeatable.",
  },
  "env-file-if-exists": {
    value: "FILE",
    repeatable: true,
    help: "Like --env-file, but the file may be missing.",
  },
} as const;

export const configOption = {
  value: "FILE",
  help: "The supergraph's config, or - for standard input. Default: supergraph.yaml.",
} as const;

export const contractOptions = {
  "include-tag": {
    value: "TAG",
    repeatable: true,
    help: "Show clients only the types and fields that have this @tag.",
  },
  "exclude-tag": { value: "TAG", repeatable: true, help: "Hide whatever has this @tag." },
} as const;

/** The options of the commands that report on a composition. */
export const reportOptions = {
  json: { help: "Print the result and any problems as JSON." },
  strict: { help: "Fail if subgraphs apply different access rules to the same data." },
} as const;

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
