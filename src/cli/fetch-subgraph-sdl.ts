import { codeOf, messageOf, SchemaError, UsageError } from "../common/command-errors";
import { isHttpUrl } from "../common/urls";

export interface FetchSdlOptions {
  /** Headers to send, such as `authorization`. Default: none. */
  readonly headers?: Readonly<Record<string, string>>;
  /** How long to wait for the whole answer, in milliseconds. Default: 10,000. */
  readonly timeout?: number;
  /** Aborts the request. Default: none. */
  readonly signal?: AbortSignal;
}

/** The server is unreachable, directly or behind a proxy. It may still be starting. */
export class UnreachableError extends UsageError {}

interface Reply {
  readonly status: number;
  readonly location: string | null;
  readonly text: string;
}

const body = JSON.stringify({ query: "query SubgraphSdl { _service { sdl } }" });
const maxRedirects = 3;

const networkReasons: Readonly<Record<string, string>> = {
  ECONNREFUSED: "nothing is listening there",
  ECONNRESET: "the connection was closed",
  UND_ERR_SOCKET: "the connection was closed",
  ENOTFOUND: "the host is not known",
  EAI_AGAIN: "the host is not known",
};

/** Asks a running subgraph for its `_service.sdl`. */
export async function fetchSubgraphSdl(
  url: string,
  options: FetchSdlOptions = {},
): Promise<string> {
  if (!isHttpUrl(url)) throw new UsageError(`"${url}" is not an http:// or https:// URL.`);
  let target = new URL(url);
  if (target.username || target.password) {
    throw new UsageError(
      `The URL of ${displayUrl(url)} contains a password. Send it in an authorization header instead.`,
    );
  }
  for (let redirects = 0; ; redirects++) {
    const reply = await post(target, options);
    if (reply.status < 300 || reply.status > 399 || !reply.location) {
      return sdlOf(reply, displayUrl(url));
    }
    // The headers may contain secrets, so only same-origin redirects are followed.
    const next = new URL(reply.location, target);
    if (next.origin !== target.origin || redirects === maxRedirects) {
      throw new UsageError(
        `${displayUrl(url)} redirects to ${displayUrl(next.href)}. Name the subgraph's own URL.`,
      );
    }
    target = next;
  }
}

/** A URL without the parts that may hold secrets. */
export function displayUrl(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

async function post(url: URL, options: FetchSdlOptions): Promise<Reply> {
  const { headers, timeout = 10_000 } = options;
  const sent = new Headers({ "content-type": "application/json", accept: "application/json" });
  for (const [name, value] of Object.entries(headers ?? {})) {
    try {
      sent.set(name, value);
    } catch {
      throw new UsageError(`The header "${name}" has a name or a value that HTTP does not allow.`);
    }
  }
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, timeout);
  options.signal?.addEventListener("abort", abort);
  try {
    const { signal } = controller;
    const request = { method: "POST", headers: sent, body, redirect: "manual", signal } as const;
    const response = await fetch(url, request);
    const { status } = response;
    return { status, location: response.headers.get("location"), text: await response.text() };
  } catch (error) {
    const { cause = error } = error as Error;
    const reason = controller.signal.aborted
      ? `it gave no answer within ${timeout / 1000} s`
      : (networkReasons[codeOf(cause) ?? ""] ?? messageOf(cause));
    throw new UnreachableError(`Cannot reach ${displayUrl(url.href)}: ${reason}.`);
  } finally {
    clearTimeout(timer);
    options.signal?.removeEventListener("abort", abort);
  }
}

function sdlOf({ status, text }: Reply, url: string): string {
  const result = parseResult(text);
  const sdl = result?.data?._service?.sdl;
  if (typeof sdl === "string") return sdl;

  if (status >= 502 && status <= 504) {
    throw new UnreachableError(`Cannot reach ${url}: it answers with HTTP status ${status}.`);
  }
  if (status === 401 || status === 403) {
    throw new UsageError(
      `${url} refuses the request with HTTP status ${status}. Send the headers that it needs.`,
    );
  }
  if (!Array.isArray(result?.errors) && !result?.data) {
    throw new UsageError(
      `${url} answers with HTTP status ${status} and no GraphQL result. Check the URL's path.`,
    );
  }
  const reason = Array.isArray(result.errors) ? result.errors.map(messageOf).join(" ") : "no sdl.";
  throw new SchemaError(
    `${url} does not answer { _service { sdl } }, as a federation subgraph does: ` +
      // Strip control characters, so that a remote server cannot inject terminal escapes.
      reason.replace(/\p{Cc}/gu, " "),
  );
}

function parseResult(
  text: string,
): { data?: { _service?: { sdl?: unknown } }; errors?: unknown } | undefined {
  try {
    return JSON.parse(text) as object;
  } catch {
    return undefined;
  }
}
