import type { QueryPlan } from "../query-plan";
import type { PlanPart } from "./plan-cache";
import { fieldsBelow, type FieldShape, findFetched } from "./response-shape";
import type { Step } from "./steps";

export function describePlan(parts: readonly PlanPart[]): QueryPlan {
  const nodes = parts.map(({ step, shape }) => describe(step, shape.fields));
  return group("sequence", nodes);
}

function describe(step: Step, root: readonly FieldShape[]): QueryPlan {
  if (step.kind !== "fetch") {
    const nodes = step.steps.map((child) => describe(child, root));
    return group(step.kind, nodes);
  }
  const paths = step.paths.map((path) => inClientWords(path, root).join("."));
  return { kind: "fetch", subgraph: step.subgraph, paths, query: step.queryWithout([]).text };
}

function group(kind: "sequence" | "parallel", children: readonly QueryPlan[]): QueryPlan {
  const nodes = children.flatMap((node) =>
    node.kind !== "fetch" && (node.kind === kind || node.nodes.length === 0) ? node.nodes : node,
  );
  return nodes.length === 1 ? nodes[0]! : { kind, nodes };
}

function inClientWords([key, ...rest]: readonly string[], fields: readonly FieldShape[]): string[] {
  if (key === undefined) return [];
  const field = findFetched(fields, key);
  return [field?.responseKey ?? key, ...inClientWords(rest, fieldsBelow(field))];
}
