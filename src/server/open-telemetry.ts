import type * as OpenTelemetry from "@opentelemetry/api";
import type { Attributes, Context, Histogram, MeterProvider, Span } from "@opentelemetry/api";
import { isPromiseLike } from "../common/promises";
import type { OperationTracer, TracedResolver } from "../common/tracing";
import { toError } from "./errors/errors";
import type { Carrier, OperationRecord, OperationSpan } from "./operation-record";

type Api = typeof OpenTelemetry;

const scope = "subgraft";
/** A request for 10,000 entities, one call each, must not push every other span out of the queue. */
const maxResolverSpans = 1000;
/** In seconds. They are those that the conventions advise for HTTP servers. */
const buckets = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];

/** Gives the function that starts an operation's span. The SDK may be registered later. */
export function createSpanStarter(): (carriers: readonly Carrier[]) => OperationSpan {
  const api = loadApi();
  let provider: MeterProvider | undefined;
  let histogram: Histogram;
  const durations = (): Histogram => {
    if (provider === api.metrics.getMeterProvider()) return histogram;
    provider = api.metrics.getMeterProvider();
    return (histogram = provider
      .getMeter(scope)
      .createHistogram("graphql.server.request.duration", {
        description: "Duration of GraphQL operations.",
        unit: "s",
        advice: { explicitBucketBoundaries: buckets },
      }));
  };
  return (carriers) => new TracedOperation(api, parentOf(api, carriers), durations);
}

function loadApi(): Api {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- an optional peer
    return require("@opentelemetry/api") as Api;
  } catch (cause) {
    throw new Error(
      'The option "openTelemetry" needs the package @opentelemetry/api. Run: npm install @opentelemetry/api',
      { cause },
    );
  }
}

/** The caller's span, unless HTTP instrumentation has already started a span under that. */
function parentOf({ context, propagation, trace }: Api, carriers: readonly Carrier[]): Context {
  const active = context.active();
  const caller = carriers.reduce<Context>(
    (known, carrier) => propagation.extract(known, carrier ?? {}, textGetter),
    active,
  );
  const isSameTrace =
    trace.getSpanContext(active)?.traceId === trace.getSpanContext(caller)?.traceId;
  return isSameTrace && trace.getSpan(active)
    ? trace.setSpan(caller, trace.getSpan(active)!)
    : caller;
}

/** A WebSocket's parameters may hold any JSON. */
const textGetter: OpenTelemetry.TextMapGetter<NonNullable<Carrier>> = {
  keys: (carrier) => Object.keys(carrier),
  get: (carrier, key) => (typeof carrier[key] === "string" ? carrier[key] : undefined),
};

class TracedOperation implements OperationSpan, OperationTracer {
  private readonly tracer: OpenTelemetry.Tracer;
  private readonly span: Span;
  private readonly context: Context;
  private resolverSpans = 0;

  constructor(
    private readonly api: Api,
    parent: Context,
    private readonly durations: () => Histogram,
  ) {
    this.tracer = api.trace.getTracer(scope);
    this.span = this.tracer.startSpan("GraphQL Operation", { kind: api.SpanKind.SERVER }, parent);
    this.context = api.trace.setSpan(parent, this.span);
  }

  within<T>(work: () => T): T {
    this.resolverSpans = 0;
    return this.api.context.with(this.context, work);
  }

  end({ subgraph, type, name, transport, outcome, errorCodes, durationMs }: OperationRecord): void {
    const { span } = this;
    // The client chooses the operation's name, so it is in neither the span's name nor the metric.
    const attributes: Attributes = { "subgraft.name": subgraph, "subgraft.transport": transport };
    if (type) {
      span.updateName(type);
      attributes["graphql.operation.type"] = type;
    }
    if (outcome !== "success") {
      attributes["error.type"] = this.fail(span, errorCodes[0]);
      span.setAttribute("subgraft.error.codes", [...errorCodes]);
    }
    span.setAttributes({ ...attributes, "graphql.operation.name": name }).end();
    // How long a client stays subscribed says nothing about the server's speed.
    if (type !== "subscription")
      this.durations().record(durationMs / 1000, attributes, this.context);
  }

  traceResolver({ kind, coordinate }: TracedResolver, root: unknown, call: () => unknown): unknown {
    if (!this.span.isRecording() || this.resolverSpans++ >= maxResolverSpans) return call();
    const attributes = { "subgraft.batch.size": Array.isArray(root) ? root.length : undefined };
    const span = this.tracer.startSpan(`${kind} ${coordinate}`, { attributes }, this.context);
    const end = (result: unknown): unknown => {
      if (result instanceof Error) {
        span.recordException(result);
        this.fail(span, result.name);
      }
      span.end();
      return result;
    };
    const rethrow = (thrown: unknown): never => {
      end(toError(thrown));
      throw thrown;
    };
    return this.api.context.with(this.api.trace.setSpan(this.context, span), () => {
      try {
        const result = call();
        // A query builder runs each time that its `then` is called, so only the promise goes on.
        return isPromiseLike(result) ? Promise.resolve(result).then(end, rethrow) : end(result);
      } catch (thrown) {
        return rethrow(thrown);
      }
    });
  }

  readonly traceFetch: OperationTracer["traceFetch"] = async (subgraph, send) => {
    const { api } = this;
    const options = { kind: api.SpanKind.CLIENT, attributes: { "subgraft.name": subgraph } };
    const span = this.tracer.startSpan(`fetch ${subgraph}`, options, this.context);
    const context = api.trace.setSpan(this.context, span);
    try {
      const result = await api.context.with(context, () => send(this.headers(context)));
      if (result.errors) this.fail(span, result.errors[0]?.extensions?.code);
      return result;
    } catch (thrown) {
      this.fail(span, undefined);
      throw thrown;
    } finally {
      span.end();
    }
  };

  headers(context = this.context): Record<string, string> {
    const headers: Record<string, string> = {};
    this.api.propagation.inject(context, headers);
    return headers;
  }

  /** Marks the span as failed, and returns its `error.type` attribute. */
  private fail(span: Span, code: unknown): string {
    const type = typeof code === "string" ? code : "_OTHER";
    span.setAttribute("error.type", type).setStatus({ code: this.api.SpanStatusCode.ERROR });
    return type;
  }
}
