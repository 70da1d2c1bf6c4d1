import { untilAborted } from "./abort";
import { type ClientDocument, type DataOf, readOperation, type VariablesOf } from "./documents";
import { displayUrl, TransportError } from "./errors";
import { EventStream } from "./event-stream";
import { HttpTransport } from "./http";
import {
  assertOptions,
  callExpectations,
  type CallOptions,
  type ClientOptions,
  resolveOptions,
  subscribeExpectations,
  type SubscribeOptions,
} from "./options";
import { decodeResult, readResult, type Result } from "./results";
import { SocketTransport } from "./sockets";
import { encodeVariables } from "./variables";

/** The variables may be left out if none is required. */
type Arguments<Document, Options> =
  Record<never, never> extends VariablesOf<Document>
    ? [variables?: VariablesOf<Document>, options?: Options]
    : [variables: VariablesOf<Document>, options?: Options];

type Send = <Document extends ClientDocument>(
  document: Document,
  ...rest: Arguments<Document, CallOptions>
) => Promise<Result<DataOf<Document>>>;

export interface Client {
  /** Resolves to the result, with its errors. It rejects with a `TransportError` if none comes. */
  readonly query: Send;
  /** Like `query`. A mutation that may have run is never sent again. */
  readonly mutate: Send;
  /** Starts at once, and ends with `break`, `return()` or the signal. Each event is a result. */
  readonly subscribe: <Document extends ClientDocument>(
    document: Document,
    ...rest: Arguments<Document, SubscribeOptions>
  ) => AsyncIterableIterator<Result<DataOf<Document>>> & { return(): Promise<unknown> };
}

/** A client for one GraphQL server. It keeps no cache, and a socket only while it is subscribed. */
export function createClient(options: ClientOptions): Client {
  const config = resolveOptions(options);
  const http = new HttpTransport(config);
  const sockets = new SocketTransport(config);

  const sender =
    (type: "query" | "mutation") =>
    async (document: ClientDocument, variables?: unknown, options: CallOptions = {}) => {
      assertOptions(options, callExpectations);
      const operation = readOperation(document, type);
      const sent = http.send(operation, encodeVariables(variables, operation.scalars), options);
      return decodeResult(await untilAborted(sent, options.signal), operation.scalars);
    };

  function subscribe(
    document: ClientDocument,
    variables?: unknown,
    options: SubscribeOptions = {},
  ) {
    assertOptions(options, subscribeExpectations);
    const { text, name, scalars } = readOperation(document, "subscription");
    const payload = {
      query: text,
      operationName: name,
      variables: encodeVariables(variables, scalars),
    };
    return new EventStream<Result<unknown>>(({ push, fail, signal }) => {
      // graphql-ws would treat a throw as a bad message, and close a socket that others share.
      const guarded = (work: () => void) => {
        try {
          work();
        } catch (error) {
          fail(error);
        }
      };
      const onReconnect = () => guarded(() => options.onReconnect?.());
      return sockets.run(payload, { headers: options.headers, signal, onReconnect }, (json) =>
        guarded(() => push(decodeResult(readEvent(json, config.url), scalars))),
      );
    }, options.signal);
  }

  // Only the documents know the types of variables and data.
  return { query: sender("query"), mutate: sender("mutation"), subscribe } as Client;
}

function readEvent(json: unknown, url: URL): Result<unknown> {
  const result = readResult(json);
  if (result) return result;
  throw new TransportError(`${displayUrl(url)} sent an event that is no GraphQL result.`, {});
}
