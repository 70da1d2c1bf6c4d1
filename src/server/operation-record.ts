import { inspect } from "node:util";
import type { FormattedExecutionResult, OperationDefinitionNode } from "graphql";
import { isPromiseLike } from "../common/promises";
import { type OperationTracer, setTracer } from "../common/tracing";
import { createSpanStarter } from "./open-telemetry";
import type { HandlerOptions, Logger } from "./options/options";

/** What `onOperation` learns of an operation. It holds no variables and no results. */
export interface OperationRecord {
  /** The name of the subgraph. */
  readonly subgraph: string;
  /** Undefined if the operation has no name, or was refused before it was understood. */
  readonly name: string | undefined;
  /** Undefined if the operation was refused before it was understood. */
  readonly type: "query" | "mutation" | "subscription" | undefined;
  readonly transport: "http" | "websocket" | "sse" | "multipart" | "callback";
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

/** A later carrier overrides an earlier one. */
export type Recorder = (
  transport: OperationRecord["transport"],
  ...carriers: Carrier[]
) => Recording;

/** The record of an operation that is still running. */
export interface Recording {
  operation?: OperationDefinitionNode;
  set context(made: object);
  readonly span: OperationSpan | undefined;
  /** Notes a result that the client gets. A subscription has many. */
  add(result: FormattedExecutionResult): void;
  /** Ends the span, and hands the record to the hook. */
  end(): void;
}

export interface OperationSpan extends OperationTracer {
  /** Does some of the operation's work, with its span active. */
  within<T>(work: () => T): T;
  end(record: OperationRecord): void;
}

/** Runs the user's code for an operation, so that any span that it starts is under the operation's. */
export function within<T>(recording: Recording | undefined, work: () => T): T {
  return recording?.span ? recording.span.within(work) : work();
}

/** Undefined if nobody wants a record. */
export function createRecorder(
  subgraph: string,
  onOperation: HandlerOptions["onOperation"],
  logger: Logger,
  openTelemetry = false,
): Recorder | undefined {
  if (!onOperation && !openTelemetry) return undefined;
  const startSpan = openTelemetry ? createSpanStarter() : undefined;
  const logFailure = (error: unknown): void =>
    logger.error(`onOperation of ${subgraph} failed: ${inspect(error)}`);

  return (transport, ...carriers) => {
    const startedAt = new Date();
    const start = performance.now();
    const span = startSpan?.(carriers);
    const codes = new Set<string>();
    let context: object | undefined;
    let hasData = false;
    let hasErrors = false;
    return {
      span,
      set context(made: object) {
        context = made;
        if (span) setTracer(made, span);
      },
      add({ data, errors = [] }) {
        hasData ||= data != null;
        hasErrors ||= errors.length > 0;
        for (const { extensions } of errors) {
          if (extensions?.code != null) codes.add(String(extensions.code));
        }
      },
      end() {
        const record: OperationRecord = {
          subgraph,
          name: this.operation?.name?.value,
          type: this.operation?.operation,
          transport,
          startedAt,
          durationMs: performance.now() - start,
          outcome: !hasErrors ? "success" : hasData ? "partial" : "failure",
          errorCodes: [...codes],
        };
        try {
          span?.end(record);
          const result = within(this, () => onOperation?.(record, context));
          if (isPromiseLike(result)) result.then(undefined, logFailure);
        } catch (error) {
          logFailure(error);
        }
      },
    };
  };
}
