import { operationFromDocument, type Supergraph } from "@apollo/federation-internals";
import { QueryPlanner } from "@apollo/query-planner";
import { Kind, type OperationDefinitionNode } from "graphql";
import { findAvoidableCopies } from "../schema/avoidable-copies";
import type { FieldSet } from "../schema/field-set";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { pinCopies, withoutKeylessReturns } from "./copies";
import { toFetchSteps } from "./fetch-steps";
import { OperationTree } from "./operation-tree";
import { toPlannerSupergraph } from "./planner-supergraph";
import { addRequiredValues } from "./required-values";
import { schedule } from "./schedule";
import type { FetchStep } from "./steps";
import type { StepContext } from "./subgraph-query";
import { toTasks } from "./tasks";
import { OutOfTime, type TimeLimit } from "./time-limit";

const maxRequiresChain = 50;

interface Strategy {
  /** Selects every field on object types, never on an interface. */
  readonly isByType: boolean;
  /** Past this many ways to one field, the planner throws. */
  readonly pathsLimit: number | null;
  /** Past this many, it keeps the best plan so far, which is correct but may make more fetches. */
  readonly maxEvaluatedPlans: number;
  /** Also offers the copies that `findAvoidableCopies` names. */
  readonly usesEveryCopy?: boolean;
}

/** Each is tried if the one before it throws. */
const strategies: readonly Strategy[] = [
  { isByType: false, pathsLimit: 100, maxEvaluatedPlans: 32 },
  // For an interface's field, the planner tries every combination of the ways to each
  // implementation, which can take minutes. Type by type it has far fewer, but queries are longer.
  { isByType: true, pathsLimit: null, maxEvaluatedPlans: 32 },
  // It also throws on some plans that it would not have chosen.
  { isByType: true, pathsLimit: null, maxEvaluatedPlans: 1 },
  // No key may lead from here to the better copy of a field.
  { isByType: true, pathsLimit: null, maxEvaluatedPlans: 1, usesEveryCopy: true },
];

/**
 * Apollo's planner for one supergraph. It outlives an interrupted plan: what that was filling
 * belongs to the one operation, or is a cache that is set in a single assignment.
 */
export class Planner {
  private readonly avoidable: ReadonlySet<string>;
  private readonly supergraph: Supergraph;
  private readonly planners = new Map<Strategy, QueryPlanner>();

  constructor(private readonly schema: SupergraphSchema) {
    this.avoidable = findAvoidableCopies(schema);
    this.supergraph = toPlannerSupergraph(schema, this.avoidable);
    this.plannerFor(strategies[0]!);
  }

  /** Returns the steps that fetch these root fields. Throws if there is no plan. */
  plan(
    context: StepContext,
    fields: FieldSet,
    labels: readonly string[],
    limit: TimeLimit,
  ): FetchStep[] {
    let failure: unknown;
    for (const strategy of strategies) {
      if (strategy.usesEveryCopy && this.avoidable.size === 0) continue;
      // Outside the limit, since it is built once for all operations.
      const planner = this.plannerFor(strategy);
      try {
        return limit.run(() => this.planTree(planner, context, fields, labels, strategy));
      } catch (error) {
        if (error instanceof OutOfTime) throw error;
        failure = error;
      }
    }
    throw failure;
  }

  private plannerFor(strategy: Strategy): QueryPlanner {
    if (!this.planners.has(strategy)) {
      const { pathsLimit, maxEvaluatedPlans, usesEveryCopy } = strategy;
      const debug = { pathsLimit, maxEvaluatedPlans };
      const config = { exposeDocumentNodeInFetchNode: true, reuseQueryFragments: false, debug };
      const graph = usesEveryCopy ? toPlannerSupergraph(this.schema, new Set()) : this.supergraph;
      this.planners.set(strategy, new QueryPlanner(graph, config));
    }
    return this.planners.get(strategy)!;
  }

  private planTree(
    planner: QueryPlanner,
    context: StepContext,
    fields: FieldSet,
    labels: readonly string[],
    strategy: Strategy,
  ): FetchStep[] {
    const { schema, client } = context;
    const overrideConditions = new Map(labels.map((label) => [label, true]));
    const root = new OperationTree(
      schema,
      schema.full.getRootType(client.operation)!.name,
      strategy.isByType,
    );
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
      const added = tasks.map((task) => addRequiredValues(schema, root, task));
      if (added.includes(true)) continue;
      if (tasks.map((task) => pinCopies(schema, root, task)).includes(true)) continue;
      return toFetchSteps(context, root, schedule(schema, root, tasks));
    }
    throw new Error(`It has a chain of more than ${maxRequiresChain} @requires.`);
  }
}
