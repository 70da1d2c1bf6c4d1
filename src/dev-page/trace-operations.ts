import { randomUUID } from "node:crypto";
import { getOperationAST, Kind, parse } from "graphql";
import type { GatewayHooks, SubgraphFetch } from "../supergraph/internal";
import type { TracedFetch, TracedOperation } from "./protocol";

const maxFetches = 100;
const maxCharacters = 10_000;

interface Trace {
  readonly fetches: TracedFetch[];
  omitted: number;
}

/** Gateway hooks that report each query and mutation, with its fetches, as it ends. */
export function traceOperations(report: (operation: TracedOperation) => void): GatewayHooks {
  const traces = new WeakMap<object, Trace>();
  return {
    watch() {
      const trace: Trace = { fetches: [], omitted: 0 };
      const onFetch = (fetch: SubgraphFetch): void => {
        if (trace.fetches.length < maxFetches) trace.fetches.push(describeFetch(fetch));
        else trace.omitted++;
      };
      traces.set(onFetch, trace);
      return onFetch;
    },

    onOperation({ name, type, startedAt, durationMs, outcome, errorCodes }, onFetch) {
      const { fetches = [], omitted = 0 } = (onFetch && traces.get(onFetch)) ?? {};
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
        fetches: fetches.toSorted((a, b) => a.startMs - b.startMs),
        omitted,
      });
    },
  };
}

function describeFetch(fetch: SubgraphFetch): TracedFetch {
  const { subgraph, startMs, durationMs, query, variables, result } = fetch;
  return {
    subgraph,
    summary: summarize(fetch),
    startMs,
    durationMs,
    errorCount: result.errors?.length ?? 0,
    query: shorten(query),
    variables: shorten(JSON.stringify(variables, null, 2)),
    // Errors come first, so that they survive the cut.
    result: shorten(JSON.stringify({ errors: result.errors, data: result.data }, null, 2)),
  };
}

function summarize({ query, variables }: SubgraphFetch): string {
  const operation = getOperationAST(parse(query, { noLocation: true }));
  const rootFields = new Set<string>();
  const entities = new Map<string, number>();
  for (const node of operation?.selectionSet.selections ?? []) {
    if (node.kind !== Kind.FIELD || node.name.value === "__typename") continue;
    const argument = node.arguments?.[0]?.value;
    if (node.name.value !== "_entities" || argument?.kind !== Kind.VARIABLE) {
      rootFields.add(node.name.value);
      continue;
    }
    for (const entity of [variables[argument.name.value] ?? []].flat()) {
      const { __typename } = entity as { __typename: string };
      entities.set(__typename, (entities.get(__typename) ?? 0) + 1);
    }
  }
  return [...rootFields, ...[...entities].map(([type, count]) => `${count} × ${type}`)].join(", ");
}

function shorten(text: string): string {
  if (text.length <= maxCharacters) return text;
  return `${text.slice(0, maxCharacters)}\n… and ${text.length - maxCharacters} more characters`;
}
