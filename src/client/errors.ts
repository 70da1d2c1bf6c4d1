import type { GraphQLFormattedError } from "graphql";

/** There is no result: the server could not be reached, or what it sent is not one. */
export class TransportError extends Error {
  override readonly name = "TransportError";
  /** The reply's HTTP status, if there was a reply. */
  readonly status: number | undefined;
  /** The code that a WebSocket was closed with, such as 4403 for forbidden. */
  readonly closeCode: number | undefined;

  constructor(
    message: string,
    { status, closeCode, ...options }: { status?: number; closeCode?: number; cause?: unknown },
  ) {
    super(message, options);
    this.status = status;
    this.closeCode = closeCode;
  }
}

/** What `dataOrThrow` throws. It keeps all the errors, and whatever data came with them. */
export class ResultError extends Error {
  override readonly name = "ResultError";

  constructor(
    readonly errors: readonly GraphQLFormattedError[],
    readonly data: unknown,
  ) {
    super(
      errors
        .map(({ message, path }) => (path ? `${message} (at ${path.join(".")})` : message))
        .join("\n"),
    );
  }
}

/** The innermost message of a failure: fetch itself says only "fetch failed". */
export function reasonOf(failure: unknown): string {
  const { message, code, cause } = Object(failure) as Record<string, unknown>;
  return String((cause && reasonOf(cause)) || message || code || "");
}

/** A URL as messages show it. Its query may hold a key. */
export function displayUrl(url: URL): string {
  return url.origin + url.pathname;
}
