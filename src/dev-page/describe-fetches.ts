// Fetches, planned or made, as the page shows them.
import { getOperationAST, Kind, parse, type SelectionSetNode } from "graphql";
import type { QueryPlan, SubgraphFetch } from "../supergraph/internal";
import type { PlanStep, TracedFetch } from "./protocol";

export const maxFetches = 100;
const maxCharacters = 10_000;

export function toPlanStep(plan: QueryPlan): PlanStep {
  let count = 0;
  function describe(node: QueryPlan): PlanStep[] {
    if (node.kind !== "fetch") {
      const steps = node.nodes.flatMap(describe);
      return steps.length > 1 ? [{ kind: node.kind, steps }] : steps;
    }
    if (++count > maxFetches) return [];
    const { kind, subgraph, paths, query } = node;
    const summary = paths.filter(Boolean).join(", ") || summarize({ query, variables: {} });
    return [{ kind, subgraph, summary: shorten(summary), query: shorten(query) }];
  }
  const steps = describe(plan);
  if (count > maxFetches) steps.push({ kind: "omitted", fetches: count - maxFetches });
  return steps.length === 1 ? steps[0]! : { kind: "sequence", steps };
}

export function describeFetch(fetch: SubgraphFetch, isMock: boolean): TracedFetch {
  const { subgraph, startMs, durationMs, query, variables, result } = fetch;
  return {
    subgraph,
    summary: summarize(fetch),
    startMs,
    durationMs,
    errorCount: result.errors?.length ?? 0,
    mocked: isMock ? topFields(query) : undefined,
    query: shorten(query),
    variables: shorten(JSON.stringify(variables, null, 2)),
    // Errors come first, so that truncation keeps them.
    result: shorten(JSON.stringify({ errors: result.errors, data: result.data }, null, 2)),
  };
}

/** The coordinates of the root fields, or of the entities' fields. */
function topFields(query: string): string[] {
  const document = parse(query, { noLocation: true });
  const fragments = document.definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
  const fieldsOf = ({ selections }: SelectionSetNode, type: string): string[] =>
    selections.flatMap((selection) => {
      const node =
        selection.kind === Kind.FRAGMENT_SPREAD
          ? fragments.find(({ name }) => name.value === selection.name.value)!
          : selection;
      if (node.kind !== Kind.FIELD)
        return fieldsOf(node.selectionSet, node.typeCondition?.name.value ?? type);
      if (node.name.value === "_entities") return fieldsOf(node.selectionSet!, type);
      return node.name.value === "__typename" ? [] : `${type}.${node.name.value}`;
    });
  const { operation, selectionSet } = getOperationAST(document)!;
  return [...new Set(fieldsOf(selectionSet, operation === "mutation" ? "Mutation" : "Query"))];
}

function summarize({ query, variables }: Pick<SubgraphFetch, "query" | "variables">): string {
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
