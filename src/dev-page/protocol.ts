// The messages between server and page. Both import this file, so it imports nothing.

/** The page's assets and endpoints are served under this path. */
export const pagePrefix = "/__subgraft/";
export const eventsPath = `${pagePrefix}events`;
/** Takes a POST as /graphql does, and answers with a `PlanReply`. */
export const planPath = `${pagePrefix}plan`;

/** How many operations the server, and each page, remembers. */
export const keptOperations = 20;

export interface DevState {
  readonly map?: SupergraphMap;
  readonly problems: readonly string[];
  readonly warnings: readonly string[];
  /** The query that the terminal suggests. */
  readonly suggestion?: string;
}

/** An event has one property: it replaces a part of the state, or adds an operation. */
export type PageEvent = Partial<DevState> & { readonly operation?: TracedOperation };

export interface SupergraphMap {
  /** Differs between any two supergraphs. */
  readonly digest: string;
  readonly subgraphs: readonly {
    readonly name: string;
    readonly url: string;
    readonly mocked?: boolean;
  }[];
  /** The object and interface types, by name. */
  readonly types: readonly MappedType[];
}

export interface MappedType {
  readonly name: string;
  readonly group: "root" | "entity" | "value";
  readonly isInterface: boolean;
  readonly description?: string;
  readonly inaccessible: boolean;
  readonly parts: readonly TypePart[];
  readonly fields: readonly MappedField[];
}

/** One subgraph's part in a type. */
export interface TypePart {
  readonly subgraph: string;
  readonly keys: readonly { readonly fields: string; readonly resolvable: boolean }[];
  readonly isInterfaceObject: boolean;
}

export interface MappedField {
  readonly name: string;
  /** As in SDL, such as `[Review!]!`. */
  readonly type: string;
  readonly description?: string;
  readonly inaccessible: boolean;
  readonly parts: readonly FieldPart[];
}

/** One subgraph's part in a field. */
export interface FieldPart {
  readonly subgraph: string;
  /** `"owns"` if this subgraph alone resolves the field, `"shares"` if others do too. */
  readonly role: "key" | "owns" | "shares" | "external" | "overridden";
  readonly requires?: string;
  readonly provides?: string;
  /** The fields whose `@provides` lets this subgraph resolve this one. */
  readonly providedBy?: readonly string[];
  /** The subgraph that it takes the field from. */
  readonly overrides?: string;
  readonly overrideLabel?: string;
  /** The interface to which the subgraph adds the field, by `@interfaceObject`. */
  readonly through?: string;
}

export interface TracedOperation {
  readonly id: string;
  readonly name?: string;
  /** Absent if the operation was refused before it was understood. */
  readonly type?: "query" | "mutation";
  /** Milliseconds since 1970. */
  readonly startedAt: number;
  readonly durationMs: number;
  readonly errorCodes: readonly string[];
  readonly outcome: "success" | "partial" | "failure";
  /** Absent if the operation was refused before it was planned. */
  readonly plan?: PlanStep;
  /** In the order in which they started. */
  readonly fetches: readonly TracedFetch[];
  /** How many more fetches there were. */
  readonly omitted: number;
}

export interface TracedFetch {
  readonly subgraph: string;
  /** The root fields, or the entities with their counts: `3 × Product`. */
  readonly summary: string;
  readonly startMs: number;
  readonly durationMs: number;
  readonly errorCount: number;
  /** If the subgraph is a mock: the fields that it made up, with all that is below them. */
  readonly mocked?: readonly string[];
  /** These three are text to show, cut short if they are long. */
  readonly query: string;
  readonly variables: string;
  readonly result: string;
}

/** A query plan, cut to a size that the page can show. */
export type PlanStep =
  | { readonly kind: "sequence" | "parallel"; readonly steps: readonly PlanStep[] }
  | {
      readonly kind: "fetch";
      readonly subgraph: string;
      /** The places in the response that it fills, or else the root fields that it asks for. */
      readonly summary: string;
      readonly query: string;
    }
  | { readonly kind: "omitted"; readonly fetches: number };

export interface PlanReply {
  readonly plan?: PlanStep;
  readonly errors?: readonly { readonly message: string }[];
}
