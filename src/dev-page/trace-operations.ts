import { randomUUID } from "node:crypto";
import type { GatewayHooks, QueryPlan, SubgraphFetch } from "../supergraph/internal";
import { describeFetch, toPlanStep, maxFetches } from "./describe-fetches";
import type { TracedFetch, TracedOperation } from "./protocol";

interface Trace {
  readonly fetches: TracedFetch[];
  omitted: number;
  plan?: QueryPlan;
}

/** Gateway hooks that report each query and mutation, with its plan and fetches, as it ends. */
export function traceOperations(
  report: (operation: TracedOperation) => void,
  isMock: (subgraph: string) => boolean = () => false,
): GatewayHooks {
  const traces = new WeakMap<object, Trace>();
  return {
    watch() {
      const trace: Trace = { fetches: [], omitted: 0 };
      const onFetch = (fetch: SubgraphFetch): void => {
        if (trace.fetches.length < maxFetches)
          trace.fetches.push(describeFetch(fetch, isMock(fetch.subgraph)));
        else trace.omitted++;
      };
      traces.set(onFetch, trace);
      return onFetch;
    },

    onPlan(plan, onFetch) {
      const trace = onFetch && traces.get(onFetch);
      if (trace) trace.plan = plan;
    },

    onOperation({ name, type, startedAt, durationMs, outcome, errorCodes }, onFetch) {
      const { fetches = [], omitted = 0, plan } = (onFetch && traces.get(onFetch)) ?? {};
      // Editors introspect all the time, which would push the user's own operations out.
      const isIntrospection = fetches.length === 0 && outcome === "success";
      if (type === "subscription" || isIntrospection) return;
      report({
        id: randomUUID(),
        name,
        type,
        startedAt: startedAt.getTime(),
        durationMs,
        outcome,
        errorCodes,
        plan: plan && toPlanStep(plan),
        fetches: fetches.toSorted((a, b) => a.startMs - b.startMs),
        omitted,
      });
    },
  };
}
