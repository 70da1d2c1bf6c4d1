import type { FormattedExecutionResult, OperationDefinitionNode } from "graphql";
import { isRecord } from "../common/instances";
import { isPromiseLike } from "../common/promises";
import { createSpanStarter } from "./open-telemetry";
import type { Carrier, OperationRecord, OperationSpan } from "./operation-record";
import type { Logger } from "./logger";
import type { HandlerOptions } from "./options/options";

type Transport = OperationRecord["transport"];

/** A later carrier overrides an earlier one. */
export type Recorder = (transport: Transport, ...carriers: Carrier[]) => Recording;

/** Undefined if nobody wants a record. */
export function createRecorder(
  subgraph: string,
  { onOperation, openTelemetry }: Pick<HandlerOptions, "onOperation" | "openTelemetry">,
  logger: Logger,
): Recorder | undefined {
  if (!onOperation && !openTelemetry) return undefined;
  const startSpan = openTelemetry ? createSpanStarter() : undefined;
  const config = { subgraph, onOperation, logger };
  return (transport, ...carriers) => new Recording(config, transport, startSpan?.(carriers));
}

interface RecorderConfig {
  readonly subgraph: string;
  readonly onOperation: HandlerOptions["onOperation"];
  readonly logger: Logger;
}

/** The record of an operation that is still running. */
export class Recording {
  private readonly startedAt = new Date();
  private readonly start = performance.now();
  private readonly codes = new Set<string>();
  private hasData = false;
  private hasErrors = false;

  constructor(
    private readonly config: RecorderConfig,
    private readonly transport: Transport,
    readonly span: OperationSpan | undefined,
  ) {}

  /** Notes a result that the client gets. A subscription has many. */
  add({ data, errors = [] }: FormattedExecutionResult): void {
    this.hasData ||= data != null;
    this.hasErrors ||= errors.length > 0;
    for (const { extensions } of errors) {
      const code = extensions?.code;
      if (code != null) this.codes.add(isRecord(code) ? JSON.stringify(code) : String(code));
    }
  }

  /** Hands the record to the hook, and ends the span. */
  end(operation?: OperationDefinitionNode, context?: object): void {
    const { subgraph, onOperation, logger } = this.config;
    const record: OperationRecord = {
      subgraph,
      name: operation?.name?.value,
      type: operation?.operation,
      transport: this.transport,
      startedAt: this.startedAt,
      durationMs: performance.now() - this.start,
      outcome: !this.hasErrors ? "success" : this.hasData ? "partial" : "failure",
      errorCodes: [...this.codes],
    };
    const logFailure = (error: unknown): void =>
      logger.error(`onOperation of ${subgraph} failed`, error);
    try {
      const result = onOperation?.(record, context);
      if (isPromiseLike(result)) result.then(undefined, logFailure);
    } catch (error) {
      logFailure(error);
    }
    try {
      this.span?.end(record);
    } catch (error) {
      logger.error(`The OpenTelemetry SDK failed to record an operation of ${subgraph}`, error);
    }
  }
}
