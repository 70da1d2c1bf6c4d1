import type { OperationTracer } from "../common/tracing";

/** What `onOperation` learns of an operation. It holds no variables and no results. */
export interface OperationRecord {
  /** The name of the subgraph. */
  readonly subgraph: string;
  /** Undefined if the operation has no name, or was refused before it was understood. */
  readonly name: string | undefined;
  /** Undefined if the operation was refused before it was understood. */
  readonly type: "query" | "mutation" | "subscription" | undefined;
  readonly transport: "http" | "websocket";
  readonly startedAt: Date;
  /** For a subscription, how long it was open. */
  readonly durationMs: number;
  /** `"success"` has no errors, `"partial"` has errors and data, `"failure"` has errors alone. */
  readonly outcome: "success" | "partial" | "failure";
  /** Each `extensions.code` that the client got, once. */
  readonly errorCodes: readonly string[];
}

/** Where a caller may have put its trace context: headers, or a WebSocket's parameters. */
export type Carrier = Readonly<Record<string, unknown>> | undefined;

export interface OperationSpan extends OperationTracer {
  /** Does some of the operation's work, with its span active. */
  within<T>(work: () => T): T;
  end(record: OperationRecord): void;
}
