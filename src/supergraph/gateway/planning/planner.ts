import { operationFromDocument } from "@apollo/federation-internals";
import { QueryPlanner } from "@apollo/query-planner";
import { Kind, type OperationDefinitionNode } from "graphql";
import { LRUCache } from "lru-cache";
import { getOrAdd } from "../../../common/maps";
import { findAvoidableCopies } from "../schema/avoidable-copies";
import type { ConditionalFields } from "../schema/field-set";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { pinCopies, withoutKeylessReturns } from "./copies";
import { toFetchSteps } from "./fetch-steps";
import { OperationTree } from "./operation-tree";
import type { PlannedStep } from "./planned-step";
import { sharedCopyOf, toPlannerSupergraph } from "./planner-supergraph";
import { addRequiredValues } from "./required-values";
import { schedule } from "./schedule";
import type { StepContext } from "./subgraph-query";
import { type Task, toTasks } from "./tasks";
import { OutOfTime, type TimeLimit } from "./time-limit";

const maxRequiresChain = 50;

/** What all the plans for one operation share. */
export interface PlanningContext extends StepContext {
  /** The `@override` labels that are on. */
  readonly labels: readonly string[];
  readonly limit: TimeLimit;
}

interface Strategy {
  /** Selects every field on object types, never on an interface. */
  readonly isByType: boolean;
  /** Past this many ways to one field, the planner throws. */
  readonly pathsLimit: number | null;
  /** Past this many, it keeps the best plan so far, which is correct but may make more fetches. */
  readonly maxEvaluatedPlans: number;
}

/** Each is tried if the one before it throws. */
const strategies: readonly Strategy[] = [
  { isByType: false, pathsLimit: 100, maxEvaluatedPlans: 32 },
  // For an interface's field, the planner tries every combination of the ways to each
  // implementation, which can take minutes. Type by type it has far fewer, but queries are longer.
  { isByType: true, pathsLimit: null, maxEvaluatedPlans: 32 },
  // It also throws on some plans that it would not have chosen.
  { isByType: true, pathsLimit: null, maxEvaluatedPlans: 1 },
];

/** The last resort. It also offers the copies that `findAvoidableCopies` names. */
const search: Strategy = { isByType: true, pathsLimit: null, maxEvaluatedPlans: 1 };

/** What one try at a plan learns, whether or not it throws. */
interface Attempt {
  /** Why fields were left out of their fetches. */
  readonly reasons: string[];
  /** The copies of shared fields that may have been the wrong choice. */
  blamed: string[];
  steps?: PlannedStep[];
}

/**
 * Apollo's planner for one supergraph. It outlives an interrupted plan: what that was filling
 * belongs to the one operation, or is a cache that is set in a single assignment.
 */
export class GatewayPlanner {
  private readonly avoidable: ReadonlySet<string>;
  private readonly planners = new Map<Strategy, QueryPlanner>();
  /** For the last strategy, by the copies that they may not use. */
  private readonly searchers = new LRUCache<string, QueryPlanner>({ max: 4 });

  constructor(private readonly schema: SupergraphSchema) {
    this.avoidable = findAvoidableCopies(schema);
    this.plannerFor(strategies[0]!);
  }

  /** A root field that cannot be planned is left unfetched, and the others are still planned. */
  plan(context: PlanningContext, fields: ConditionalFields): PlannedStep[] {
    if (fields.length === 0) return [];
    try {
      return this.planTogether(context, fields);
    } catch (error) {
      if (error instanceof OutOfTime) throw error;
      if (fields.length > 1) return fields.flatMap((one) => this.plan(context, [one]));
      const { name } = fields[0]!;
      context.onLeftOut(`The gateway cannot plan the field ${name}: ${(error as Error).message}`);
      return [];
    }
  }

  /** Returns the steps that fetch these root fields. Throws if there is no plan. */
  private planTogether(context: PlanningContext, fields: ConditionalFields): PlannedStep[] {
    const { limit } = context;
    let best: Attempt | undefined;
    let failure: unknown;
    const tryWith = (planner: QueryPlanner, strategy: Strategy): Attempt => {
      const attempt: Attempt = { reasons: [], blamed: [] };
      try {
        attempt.steps = limit.run(() => planTree(planner, strategy, context, fields, attempt));
        if (!best || attempt.reasons.length < best.reasons.length) best = attempt;
      } catch (error) {
        if (error instanceof OutOfTime) throw error;
        failure = error;
      }
      return attempt;
    };

    for (const strategy of strategies) {
      // Outside the limit, since it is built once for all operations.
      if (tryWith(this.plannerFor(strategy), strategy).steps) break;
    }
    // Which copy of a field can get its values may depend on where the query reaches it. So offer
    // them all, and withdraw those that fail.
    const hidden = new Set<string>();
    while (!best || best.blamed.length > 0) {
      const planner =
        hidden.size === 0 ? this.plannerFor(search) : limit.run(() => this.searcherFor(hidden));
      const blamed = tryWith(planner, search).blamed.filter((copy) => !hidden.has(copy));
      if (blamed.length === 0) break;
      for (const copy of blamed) hidden.add(copy);
    }
    if (!best) throw failure;
    for (const reason of best.reasons) context.onLeftOut(reason);
    return best.steps!;
  }

  private plannerFor(strategy: Strategy): QueryPlanner {
    const hidden = strategy === search ? new Set<string>() : this.avoidable;
    return getOrAdd(this.planners, strategy, () => this.build(strategy, hidden));
  }

  private searcherFor(hidden: ReadonlySet<string>): QueryPlanner {
    const id = [...hidden].sort().join();
    return getOrAdd<string, QueryPlanner>(this.searchers, id, () => this.build(search, hidden));
  }

  private build(
    { isByType, pathsLimit, maxEvaluatedPlans }: Strategy,
    hidden: ReadonlySet<string>,
  ): QueryPlanner {
    return new QueryPlanner(toPlannerSupergraph(this.schema, hidden, isByType), {
      exposeDocumentNodeInFetchNode: true,
      reuseQueryFragments: false,
      debug: { pathsLimit, maxEvaluatedPlans },
    });
  }
}

function planTree(
  planner: QueryPlanner,
  strategy: Strategy,
  context: PlanningContext,
  fields: ConditionalFields,
  attempt: Attempt,
): PlannedStep[] {
  const { schema, client, labels } = context;
  const overrideConditions = new Map(labels.map((label) => [label, true]));
  const rootType = schema.full.getRootType(client.operation)!.name;
  const root = new OperationTree(schema, rootType, strategy.isByType);
  root.add(fields);

  // What a field needs depends on the subgraph that is chosen for it, and may need more in turn.
  for (let round = 0; round < maxRequiresChain; round++) {
    const definition: OperationDefinitionNode = {
      kind: Kind.OPERATION_DEFINITION,
      operation: client.operation,
      selectionSet: root.toSelectionSet(),
    };
    const operation = operationFromDocument(
      planner.supergraph.schema,
      { kind: Kind.DOCUMENT, definitions: [definition] },
      { validate: false },
    );
    const { node } = planner.buildQueryPlan(operation, { overrideConditions });
    const tasks = withoutKeylessReturns(schema, toTasks(schema, node));
    const hasAdded =
      strategy === search ? addValuesInTurn(root, tasks, attempt) : addRequiredValues(root, tasks);
    if (hasAdded || pinCopies(root, tasks)) continue;
    attempt.blamed = [];
    const onLeftOut: StepContext["onLeftOut"] = (reason, sharedCopy) => {
      attempt.reasons.push(reason);
      if (sharedCopy) attempt.blamed.push(sharedCopy);
    };
    return toFetchSteps({ ...context, onLeftOut }, root, schedule(root, tasks));
  }
  throw new Error(`It has a chain of more than ${maxRequiresChain} @requires.`);
}

/**
 * Adds the values that the tasks need, but those of shared fields last and for one copy at a time.
 * If no plan can then fetch them, that copy is to blame. True if any value is new.
 */
function addValuesInTurn(root: OperationTree, tasks: readonly Task[], attempt: Attempt): boolean {
  const copies = tasks.map(({ subgraph, field }) =>
    sharedCopyOf(root.schema, { subgraph, type: field.parent }, field.name),
  );
  for (const copy of new Set([undefined, ...copies])) {
    const own = tasks.filter((_task, index) => copies[index] === copy);
    if (!addRequiredValues(root, own)) continue;
    if (copy) attempt.blamed = [copy];
    return true;
  }
  return false;
}
