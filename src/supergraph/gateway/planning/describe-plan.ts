import { groupBy } from "../../../common/maps";
import type { QueryPlan } from "../query-plan";
import type { PlanPart } from "./plan-cache";
import type { PlannedStep } from "./planned-step";
import { fieldsBelow, type FieldShape, findFetched } from "./response-shape";

/** The steps of one stage are shown in parallel, though each waits only for those that it needs. */
export function describePlan(parts: readonly PlanPart[]): QueryPlan {
  const stages = parts.flatMap(({ steps, shape }) =>
    [...groupBy(steps, ({ stage }) => stage)]
      .sort(([a], [b]) => a - b)
      .map(([, all]) => all.map((step) => describe(step, shape.fields)))
      .map((fetches) => group("parallel", fetches)),
  );
  return group("sequence", stages);
}

function describe(step: PlannedStep, root: readonly FieldShape[]): QueryPlan {
  const paths = step.paths.map((path) => toResponsePath(path, root).join("."));
  return { kind: "fetch", subgraph: step.subgraph, paths, query: step.query.text };
}

function group(kind: "sequence" | "parallel", nodes: readonly QueryPlan[]): QueryPlan {
  return nodes.length === 1 ? nodes[0]! : { kind, nodes };
}

function toResponsePath(
  [key, ...rest]: readonly string[],
  fields: readonly FieldShape[],
): string[] {
  if (key === undefined) return [];
  const field = findFetched(fields, key);
  return [field?.responseKey ?? key, ...toResponsePath(rest, fieldsBelow(field))];
}
