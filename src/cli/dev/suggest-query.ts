import type { Composed } from "./composer-thread";
import { sampleQueries } from "./sample-queries";

const maxTries = 8;

/** Finds a sample query that returns data from the gateway. */
export async function suggestQuery(
  { sdl, apiSchema }: Composed,
  url: string,
  signal: AbortSignal,
): Promise<string> {
  for (const sample of sampleQueries({ sdl, apiSchema: apiSchema() }).slice(0, maxTries)) {
    if (await returnsData(sample, url, signal)) return sample;
  }
  return "{ __typename }";
}

/** A command that sends the query. cmd.exe knows only double quotes. */
export function curlCommand(url: string, query: string, platform = process.platform): string {
  const quoted = (text: string): string =>
    platform === "win32" ? `"${text.replace(/(\\*)"/g, '$1$1\\"')}"` : `'${text}'`;
  const body = JSON.stringify({ query });
  return `curl ${url} -H ${quoted("content-type: application/json")} -d ${quoted(body)}`;
}

async function returnsData(query: string, url: string, signal: AbortSignal): Promise<boolean> {
  try {
    const headers = { "content-type": "application/json" };
    const body = JSON.stringify({ query });
    const response = await fetch(url, { method: "POST", headers, body, signal });
    const { data, errors } = (await response.json()) as { data?: object; errors?: unknown };
    return !errors && Object.values(data ?? {}).some((value) => value !== null);
  } catch {
    return false;
  }
}
