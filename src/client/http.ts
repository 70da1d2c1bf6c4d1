import type { Operation } from "./documents";
import { displayUrl, reasonOf, TransportError } from "./errors";
import { type CallOptions, type ClientConfig, resolveValue, mergeHeaders } from "./options";
import { readResult, type Result } from "./results";

const fixedHeaders = {
  accept: "application/graphql-response+json, application/json;q=0.9",
  "content-type": "application/json",
};

/** Sends queries and mutations. */
export class HttpTransport {
  private serverTakesHashes = true;

  constructor(private readonly config: ClientConfig) {}

  async send(
    operation: Operation,
    variables: Record<string, unknown> | undefined,
    options: CallOptions,
  ): Promise<Result<unknown>> {
    const { persistedQueries } = this.config;
    const headers = mergeHeaders(
      fixedHeaders,
      await resolveValue(this.config.headers),
      options.headers,
    );
    const post = (body: object) =>
      this.post({
        headers,
        body: JSON.stringify({ ...body, operationName: operation.name, variables }),
        signal: options.signal,
      });
    const query = operation.text;
    if (!persistedQueries || !this.serverTakesHashes) return post({ query });

    const sha256Hash = operation.hash ?? (await sha256(query));
    if (sha256Hash === undefined) {
      if (persistedQueries !== "only") return post({ query });
      throw new TypeError(
        "This page cannot hash a query, as it is not served over HTTPS. " +
          "Use a document that `subgraft client` wrote.",
      );
    }
    const extensions = { persistedQuery: { version: 1, sha256Hash } };
    const result = await post({ extensions });
    if (persistedQueries === "only") return result;
    if (isRequestError(result, /^persisted_?query_?not_?found$/i))
      return post({ query, extensions });
    if (!isRequestError(result, /^persisted_?query_?not_?supported$/i)) return result;
    this.serverTakesHashes = false;
    return post({ query });
  }

  private async post(init: RequestInit): Promise<Result<unknown>> {
    // A browser's fetch refuses to be called as a method of another object.
    const { fetch, url } = this.config;
    init.signal?.throwIfAborted();
    let response: Response | undefined;
    let text: string;
    try {
      response = await fetch(url.href, { method: "POST", ...init });
      text = await response.text();
    } catch (cause) {
      const what = response ? "The reply broke off from" : "Cannot reach";
      throw new TransportError(`${what} ${displayUrl(url)}: ${reasonOf(cause) || String(cause)}`, {
        status: response?.status,
        cause,
      });
    }
    // A GraphQL server answers a bad request with a result too, so the status decides nothing.
    const result = readResult(parseJson(text));
    if (result) return result;
    const { status, redirected } = response;
    const start = text.slice(0, 1000).replace(/\s+/g, " ").trim().slice(0, 200);
    throw new TransportError(
      `${displayUrl(url)} answered ${redirected ? "with a redirect, and then " : ""}` +
        `with status ${status} but no GraphQL result. ` +
        (start ? `The reply starts: ${JSON.stringify(start)}` : "The reply is empty."),
      { status },
    );
  }
}

/** An error with a path came from a resolver, so the operation ran and must not be sent again. */
function isRequestError({ data, errors = [] }: Result<unknown>, reason: RegExp): boolean {
  return (
    data === null &&
    errors.some(
      ({ message, path, extensions }) =>
        !path && (reason.test(message) || reason.test(String(extensions?.code))),
    )
  );
}

async function sha256(text: string): Promise<string | undefined> {
  // Browsers offer `subtle` to secure pages only.
  const digest = await globalThis.crypto?.subtle?.digest("SHA-256", new TextEncoder().encode(text));
  if (!digest) return undefined;
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
