import * as otel from "@opentelemetry/api";
import type { ServerOptions } from "subgraft/server";

export const tracing: ServerOptions<{ caller: otel.Context }> = {
  context: ({ req }) => ({ caller: otel.propagation.extract(otel.ROOT_CONTEXT, req.headers) }),

  onOperation({ subgraph, type, name, startedAt, durationMs, outcome, errorCodes }, context) {
    const attributes = {
      "graphql.operation.type": type,
      "graphql.operation.name": name,
      "graphql.error.codes": [...errorCodes],
    };
    const span = otel.trace
      .getTracer(subgraph)
      .startSpan(
        [type ?? "GraphQL", name].join(" ").trim(),
        { kind: otel.SpanKind.SERVER, startTime: startedAt, attributes },
        context?.caller,
      );
    if (outcome !== "success") span.setStatus({ code: otel.SpanStatusCode.ERROR });
    span.end(startedAt.getTime() + durationMs);
  },
};
