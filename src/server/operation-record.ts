import { inspect } from "node:util";
import type { FormattedExecutionResult, OperationDefinitionNode } from "graphql";
import { isPromiseLike } from "../common/promises";
import type { HandlerOptions, Logger } from "./options/options";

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

export type Recorder = (transport: OperationRecord["transport"]) => Recording;

/** The record of an operation that is still running. */
export interface Recording {
  operation?: OperationDefinitionNode;
  context?: object;
  /** Notes a result that the client gets. A subscription has many. */
  add(result: FormattedExecutionResult): void;
  /** Hands the record to the hook. */
  end(): void;
}

export function createRecorder(
  subgraph: string,
  onOperation: NonNullable<HandlerOptions["onOperation"]>,
  logger: Logger,
): Recorder {
  const logFailure = (error: unknown): void =>
    logger.error(`onOperation of ${subgraph} failed: ${inspect(error)}`);

  return (transport) => {
    const startedAt = new Date();
    const start = performance.now();
    const codes = new Set<string>();
    let hasData = false;
    let hasErrors = false;
    return {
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
          const result = onOperation(record, this.context);
          if (isPromiseLike(result)) result.then(undefined, logFailure);
        } catch (error) {
          logFailure(error);
        }
      },
    };
  };
}
