import type { DocumentNode, GraphQLFormattedError } from "graphql";

/** The data of an operation that has no type of its own. */
export type UntypedData = Record<string, unknown>;

/**
 * An operation: its text, a `DocumentNode`, or a `TypedDocumentNode`, `TypedQueryDocumentNode` or
 * `TypedDocumentString`, which give the variables and the result their types.
 */
export type TestDocument<Data = UntypedData, Variables = UntypedData> =
  | string
  // eslint-disable-next-line @typescript-eslint/no-wrapper-object-types -- TypedDocumentString extends it.
  | ((DocumentNode | String) & {
      readonly __apiType?: (variables: Variables) => Data;
      readonly __ensureTypesOfVariablesAndResultMatching?: (variables: Variables) => Data;
    });

export interface ExecuteOptions<Variables = UntypedData> {
  /** Sent as JSON. Default: none. */
  readonly variables?: Variables;
  /** Chooses among several operations in the document. Default: its only one. */
  readonly operationName?: string;
  /** Headers of the request, over those of the session. Default: none. */
  readonly headers?: Readonly<Record<string, string>>;
}

export interface SubscribeOptions<Variables = UntypedData> extends ExecuteOptions<Variables> {
  /** What the client sends when its WebSocket connects. Default: nothing. */
  readonly connectionParams?: Readonly<Record<string, unknown>>;
}

/** A result as a client gets it. `errors` is absent if there are none. */
export interface GraphQLResult<Data> {
  readonly data?: Data | null;
  readonly errors?: readonly GraphQLFormattedError[];
}

/** Only `data` and `errors` are enumerable, so a comparison sees nothing else. */
export interface TestResult<Data = UntypedData> extends GraphQLResult<Data> {
  /** The HTTP status. */
  readonly status: number;
  /** The headers of the reply. */
  readonly headers: Headers;
  /** The `extensions` of the reply, if it has any. */
  readonly extensions?: Readonly<Record<string, unknown>>;
}

/** The results of a subscription, kept until they are read. Errors that end it come as the last. */
export interface TestSubscription<Data = UntypedData> extends AsyncIterable<GraphQLResult<Data>> {
  /** Waits for the next `count` results. It gives fewer if the subscription ends first. */
  take(count: number): Promise<GraphQLResult<Data>[]>;
  /** Unsubscribes, and resolves when the subgraph has let go of its source of events. */
  close(): Promise<void>;
}

/** The options may be left out unless the document has required variables. */
export type OptionsArgument<Variables, Options> =
  Record<never, never> extends Variables
    ? [options?: Options]
    : [options: Options & { readonly variables: Variables }];

/** Sends operations. `More` is what else a call takes, and `Report` what else it gives. */
export interface TestClient<More = unknown, Report = unknown> {
  /** Runs a query or mutation. GraphQL errors are in the result; they do not reject. */
  execute<Data = UntypedData, Variables = UntypedData>(
    document: TestDocument<Data, Variables>,
    ...options: OptionsArgument<NoInfer<Variables>, ExecuteOptions<NoInfer<Variables>> & More>
  ): Promise<TestResult<Data> & Report>;
  /** Resolves when the subgraph is waiting for events, so that none published later is missed. */
  subscribe<Data = UntypedData, Variables = UntypedData>(
    document: TestDocument<Data, Variables>,
    ...options: OptionsArgument<NoInfer<Variables>, SubscribeOptions<NoInfer<Variables>> & More>
  ): Promise<TestSubscription<Data> & Report>;
  /** A client that sends these headers each time, and keeps the cookies that it is given. */
  session(headers?: Readonly<Record<string, string>>): TestClient<More, Report>;
}
