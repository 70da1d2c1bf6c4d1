import type { GraphQLFormattedError } from "graphql";
import { LRUCache } from "lru-cache";
import Negotiator from "negotiator";

/** How a protocol writes a subscription into one HTTP response. */
export interface StreamFormat {
  readonly contentType: string;
  /** Not empty, since some hosts hold the headers back until the first bytes of the body. */
  readonly opening: string;
  readonly heartbeat: string;
  /** A result, from its JSON on one line. */
  result(json: string): string;
  /** The errors that end a subscription which had begun. */
  failure(errors: readonly GraphQLFormattedError[]): string;
  readonly closing: string;
  /** The closing of a stream that the client should open again. */
  readonly interruption: string;
}

/**
 * The same JSON, for readers that cut corners. Hive Gateway decodes each chunk alone, which breaks a
 * character that spans two, and Hive Router splits at the multipart boundary wherever it stands.
 */
const escape = (json: string): string =>
  json.replace(
    /[\u0080-\uffff]|-(?=-graphql)/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

const event = (name: string, json: string): string => `event: ${name}\ndata: ${escape(json)}\n\n`;

/** GraphQL over Server-Sent Events, in its distinct connections mode. */
const sse: StreamFormat = {
  contentType: "text/event-stream; charset=utf-8",
  opening: ":\n\n",
  heartbeat: ":\n\n",
  result: (json) => event("next", json),
  failure: (errors) => event("next", JSON.stringify({ errors })),
  closing: event("complete", ""),
  // Clients connect again if a stream ends without `complete`.
  interruption: "",
};

/** A client takes a part only when it sees the next delimiter, so each part brings that along. */
const part = (json: string, afterDelimiter = ""): string =>
  `content-type: application/json\r\n\r\n${escape(json)}\r\n--graphql${afterDelimiter}\r\n`;

/** Apollo's multipart protocol for subscriptions. */
const multipart: StreamFormat = {
  contentType: 'multipart/mixed; boundary="graphql"; subscriptionSpec="1.0"',
  opening: `\r\n--graphql\r\n${part("{}")}`,
  heartbeat: part("{}"),
  result: (json) => part(`{"payload":${json}}`),
  failure(located) {
    const errors = located.map(({ locations, path, ...error }) => error);
    return part(JSON.stringify({ payload: null, errors }));
  },
  closing: part("{}", "--"),
  interruption: part("{}", "--"),
};

const choices = new LRUCache<string, StreamFormat | false>({ max: 32 });

/** The format that a client prefers, of those that it names. A wildcard asks for none. */
export function chooseStreamFormat(accept: string | undefined): StreamFormat | undefined {
  if (!accept) return undefined;
  let choice = choices.get(accept);
  if (choice === undefined) choices.set(accept, (choice = negotiate(accept) ?? false));
  return choice || undefined;
}

function negotiate(accept: string): StreamFormat | undefined {
  // Without this parameter, multipart/mixed asks for the incremental delivery of @defer.
  const namesSpec = /;\s*subscriptionSpec="?1\.0\b/i.test(accept);
  for (const type of new Negotiator({ headers: { accept } }).mediaTypes()) {
    if (type.toLowerCase() === "text/event-stream") return sse;
    if (type.toLowerCase() === "multipart/mixed" && namesSpec) return multipart;
  }
  return undefined;
}
