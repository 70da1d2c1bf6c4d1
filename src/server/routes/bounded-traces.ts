import type { ApolloServerPlugin, GraphQLRequestExecutionListener } from "@apollo/server";
import type { GraphQLResolveInfo } from "graphql";
import type { Reservation } from "../limits/load";
import { stateOf } from "./apollo-request";

type Plugin = ApolloServerPlugin<object>;
type ExecutionListener = GraphQLRequestExecutionListener<object>;

/** A field's node in a trace, with what it takes to encode it. */
const heapPerField = 1200;
const heapPerTrace = 32 * 1024 * 1024;

/**
 * Makes an Apollo tracing plugin skip the later fields of a very large result. A trace takes many
 * times the memory of its result, and a request should not fail because it was sampled.
 */
export function withBoundedTraces(plugin: Plugin, header?: string): Plugin {
  return {
    ...plugin,
    async requestDidStart(requestContext) {
      // Left to itself, the inline plugin starts a trace before it looks for its header.
      if (header && !requestContext.request.http?.headers.has(header)) return undefined;
      const listener = await plugin.requestDidStart?.(requestContext);
      if (!listener?.executionDidStart) return listener;
      const { reservation } = stateOf(requestContext).operation;
      return {
        ...listener,
        async executionDidStart(executionContext) {
          const execution = await listener.executionDidStart!(executionContext);
          return execution?.willResolveField ? bounded(execution, reservation) : execution;
        },
      };
    },
  };
}

function bounded(execution: ExecutionListener, reservation: Reservation): ExecutionListener {
  let left = heapPerTrace;
  return {
    ...execution,
    willResolveField(field) {
      if (left <= 0) return undefined;
      const heap = heapPerField + 3 * lengthOf(field.info.path);
      left = reservation.reserve(heap) ? left - heap : 0;
      return execution.willResolveField!(field);
    },
  };
}

function lengthOf(path: GraphQLResolveInfo["path"] | undefined): number {
  return path ? String(path.key).length + lengthOf(path.prev) : 0;
}
