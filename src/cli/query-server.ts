import { once } from "node:events";
import { connect } from "node:net";
import { codeOf, messageOf, UsageError } from "../common/command-errors";
import { isHttpUrl } from "../common/urls";

export interface QueryServerOptions {
  /** Headers to send, such as `authorization`. Default: none. */
  readonly headers?: Readonly<Record<string, string>>;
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

interface Answer {
  readonly data: unknown;
  /** The messages of its errors. */
  readonly reason: string;
}

const maxRedirects = 3;
const timeoutMs = 10_000;

const networkReasons: Readonly<Record<string, string>> = {
  ECONNREFUSED: "nothing is listening there",
  ECONNRESET: "the connection was closed",
  UND_ERR_SOCKET: "the connection was closed",
  ENOTFOUND: "the host is not known",
  EAI_AGAIN: "the host is not known",
};

/** Sends one query. Its errors say what to do about a server that gives no GraphQL result. */
export async function queryServer(
  url: string,
  query: string,
  options: QueryServerOptions,
): Promise<Answer> {
  if (!isHttpUrl(url)) throw new UsageError(`"${url}" is not an http:// or https:// URL.`);
  let target = new URL(url);
  if (target.username || target.password) {
    throw new UsageError(
      `The URL of ${displayUrl(url)} contains a password. Send it in an authorization header instead.`,
    );
  }
  for (let redirects = 0; ; redirects++) {
    const reply = await post(target, JSON.stringify({ query }), options);
    if (reply.status < 300 || reply.status > 399 || !reply.location) {
      return answerOf(reply, displayUrl(url));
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

/** Why the URL's host takes no connection, if it does not. No request is sent. */
export async function whyUnreachable(url: string): Promise<string | undefined> {
  const { hostname, port, protocol } = new URL(url);
  const socket = connect(
    Number(port || (protocol === "https:" ? 443 : 80)),
    hostname.replace(/[[\]]/g, ""),
  );
  socket.setTimeout(3_000, () => socket.destroy(new Error("it gave no answer within 3 s")));
  try {
    await once(socket, "connect");
    return undefined;
  } catch (error) {
    return `Cannot reach ${displayUrl(url)}: ${networkReason(error)}.`;
  } finally {
    socket.destroy();
  }
}

/** A URL without the parts that may hold secrets. */
export function displayUrl(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

function networkReason(error: unknown): string {
  return networkReasons[codeOf(error) ?? ""] ?? messageOf(error);
}

async function post(url: URL, body: string, options: QueryServerOptions): Promise<Reply> {
  const sent = new Headers({ "content-type": "application/json", accept: "application/json" });
  for (const [name, value] of Object.entries(options.headers ?? {})) {
    try {
      sent.set(name, value);
    } catch {
      throw new UsageError(`The header "${name}" has a name or a value that HTTP does not allow.`);
    }
  }
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, timeoutMs);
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
      ? `it gave no answer within ${timeoutMs / 1000} s`
      : networkReason(cause);
    throw new UnreachableError(`Cannot reach ${displayUrl(url.href)}: ${reason}.`);
  } finally {
    clearTimeout(timer);
    options.signal?.removeEventListener("abort", abort);
  }
}

function answerOf({ status, text }: Reply, url: string): Answer {
  const result = parseResult(text);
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
  const reason = Array.isArray(result.errors) ? result.errors.map(messageOf).join(" ") : "";
  // Strip control characters, so that a remote server cannot inject terminal escapes.
  return { data: result.data, reason: reason.replace(/\p{Cc}/gu, " ") };
}

function parseResult(text: string): { data?: unknown; errors?: unknown } | undefined {
  try {
    return JSON.parse(text) as object;
  } catch {
    return undefined;
  }
}
