import { isRecord } from "./results";

/** A header whose value is undefined is not sent. */
type HeaderValues = Readonly<Record<string, string | undefined>> | Headers;

/** A value, or a function that is called for it each time. */
type Fresh<Value> = Value | (() => Value | Promise<Value>);

/** The options of `createClient`. */
export interface ClientOptions {
  /** Where GraphQL is served, over HTTP and WebSocket. In a browser it may be relative. */
  url: string | URL;
  /**
   * Sent with each request. A browser cannot put headers on a WebSocket, so `authorization` also
   * goes in the `connectionParams`. Default: none.
   */
  headers?: Fresh<HeaderValues>;
  /** Sends queries and mutations. Wrap it to add `credentials`, say. Default: the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /**
   * `true` sends a query or mutation as its hash, and again with its text if the server does not
   * know it. `"only"` never sends the text, for a server that has the manifest. Default: false.
   */
  persistedQueries?: boolean | "only";
  /** What a WebSocket sends first. Default: the `authorization` header alone. */
  connectionParams?: Fresh<Readonly<Record<string, unknown>>>;
  /** How many times in a row a subscription tries to get a lost connection back. Default: 5. */
  reconnectAttempts?: number;
}

/** The options of one operation. */
export interface CallOptions {
  /** Ends the operation, which then throws the signal's reason. Default: none, and no timeout. */
  signal?: AbortSignal;
  /** Added to the client's headers, in place of those of the same name. Default: none. */
  headers?: HeaderValues;
}

export interface SubscribeOptions extends CallOptions {
  /** Called when a lost connection is back. Events in between were missed. Default: none. */
  onReconnect?: () => void;
}

export interface ClientConfig extends Required<Omit<ClientOptions, "url">> {
  readonly url: URL;
}

type Expectations<Options> = Record<keyof Options, [string, (value: unknown) => boolean]>;

const isFunction = (value: unknown): boolean => typeof value === "function";
const isObjectOrFunction = (value: unknown): boolean => isRecord(value) || isFunction(value);
const isSignal = (value: unknown): boolean => isRecord(value) && "aborted" in value;

const clientExpectations: Expectations<ClientOptions> = {
  url: ["a string or a URL", (value) => typeof value === "string" || isRecord(value)],
  headers: ["an object or a function", isObjectOrFunction],
  fetch: ["a function", isFunction],
  persistedQueries: ['true, false or "only"', (v) => typeof v === "boolean" || v === "only"],
  connectionParams: ["an object or a function", isObjectOrFunction],
  reconnectAttempts: ["a number from 0 up", (value) => typeof value === "number" && value >= 0],
};

export const callExpectations: Expectations<CallOptions> = {
  signal: ["an AbortSignal", isSignal],
  headers: ["an object", isRecord],
};

export const subscribeExpectations: Expectations<SubscribeOptions> = {
  ...callExpectations,
  onReconnect: ["a function", isFunction],
};

export function resolveOptions(options: ClientOptions): ClientConfig {
  assertOptions(options, clientExpectations);
  return {
    url: resolveUrl(options.url),
    headers: options.headers ?? {},
    // Looked up late, since test tools replace the global.
    fetch: options.fetch ?? ((url, init) => fetch(url, init)),
    persistedQueries: options.persistedQueries ?? false,
    connectionParams: options.connectionParams ?? {},
    reconnectAttempts: options.reconnectAttempts ?? 5,
  };
}

export function assertOptions<Options>(options: Options, expected: Expectations<Options>): void {
  const names = Object.keys(expected).join(", ");
  if (!isRecord(options)) throw new TypeError(`The options must be an object: { ${names} }.`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(expected, name)) {
      throw new TypeError(`There is no option "${name}". The options are ${names}.`);
    }
    const [description, accepts] = expected[name as keyof Options];
    if (value !== undefined && !accepts(value)) {
      throw new TypeError(`The option "${name}" must be ${description}.`);
    }
  }
}

export async function resolveValue<Value extends object>(option: Fresh<Value>): Promise<Value> {
  return typeof option === "function" ? option() : option;
}

/** Merges sets of headers under their names in lower case. The last of a name wins. */
export function mergeHeaders(...sets: (HeaderValues | undefined)[]): Record<string, string> {
  const merged = new Headers();
  for (const set of sets) {
    const pairs = set && Symbol.iterator in set ? (set as Headers) : Object.entries(set ?? {});
    for (const [name, value] of pairs) {
      try {
        if (value === undefined || value === null) merged.delete(name);
        else merged.set(name, value);
      } catch {
        // The platform's own error quotes the value, which may be a credential.
        throw new TypeError(
          `Cannot send the header ${JSON.stringify(name)}: a header is a name without spaces, ` +
            "and one line of Latin-1 text.",
        );
      }
    }
  }
  return Object.fromEntries(merged);
}

function resolveUrl(given: string | URL | undefined): URL {
  const page = (globalThis as { location?: { href: string } }).location?.href;
  let url: URL | undefined;
  try {
    if (given) url = new URL(given, page);
  } catch {
    // Reported below, like a URL of another scheme.
  }
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new TypeError('The option "url" must be a URL that starts with http:// or https://.');
  }
  if (url.username || url.password) {
    throw new TypeError(
      'The option "url" cannot hold a user or a password. Send them in "headers".',
    );
  }
  url.hash = "";
  return url;
}
