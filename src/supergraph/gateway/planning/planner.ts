import { operationFromDocument, Supergraph } from "@apollo/federation-internals";
import { QueryPlanner } from "@apollo/query-planner";
import { Kind, type OperationDefinitionNode } from "graphql";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { type StepContext, toFetchSteps } from "./fetch-steps";
import { addRequiredValues } from "./required-values";
import { toPlannerField } from "./normalize";
import { OperationTree } from "./operation-tree";
import type { FetchedField } from "./response-shape";
import { schedule } from "./schedule";
import type { FetchStep } from "./steps";
import { toTasks } from "./tasks";

const maxRequiresChain = 50;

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

/** Apollo's planner for one supergraph. */
export class Planner {
  private readonly supergraph: Supergraph;
  private readonly planners = new Map<Strategy, QueryPlanner>();

  constructor({ planner: { document } }: SupergraphSchema) {
    // The supergraph was validated before it lost its arguments.
    const options = { supportedFeatures: null, validateSupergraph: false };
    this.supergraph = Supergraph.build(document, options);
    this.plannerFor(strategies[0]!);
  }

  /** Returns the steps that fetch these root fields. Throws if there is no plan. */
  plan(
    context: StepContext,
    fields: readonly FetchedField[],
    labels: readonly string[],
  ): FetchStep[] {
    let failure: unknown;
    for (const strategy of strategies) {
      try {
        return this.planTree(context, fields, labels, strategy);
      } catch (error) {
        failure = error;
      }
    }
    throw failure;
  }

  private plannerFor(strategy: Strategy): QueryPlanner {
    if (!this.planners.has(strategy)) {
      const { pathsLimit, maxEvaluatedPlans } = strategy;
      const debug = { pathsLimit, maxEvaluatedPlans };
      const config = { exposeDocumentNodeInFetchNode: true, reuseQueryFragments: false, debug };
      this.planners.set(strategy, new QueryPlanner(this.supergraph, config));
    }
    return this.planners.get(strategy)!;
  }

  private planTree(
    context: StepContext,
    fields: readonly FetchedField[],
    labels: readonly string[],
    strategy: Strategy,
  ): FetchStep[] {
    const { schema, client } = context;
    const planner = this.plannerFor(strategy);
    const overrideConditions = new Map(labels.map((label) => [label, true]));
    const root = new OperationTree(
      schema,
      schema.full.getRootType(client.operation)!.name,
      strategy.isByType,
    );
    root.add(fields.map((field) => toPlannerField(field)));

    // What a field needs depends on the subgraph that is chosen for it, and may need more in turn.
    for (let round = 0; round < maxRequiresChain; round++) {
      const definition: OperationDefinitionNode = {
        kind: Kind.OPERATION_DEFINITION,
        operation: client.operation,
        selectionSet: root.toSelectionSet(),
      };
      const operation = operationFromDocument(
        this.supergraph.schema,
        { kind: Kind.DOCUMENT, definitions: [definition] },
        { validate: false },
      );
      const { node } = planner.buildQueryPlan(operation, { overrideConditions });
      const tasks = toTasks(schema, node);
      const added = tasks.map((task) => addRequiredValues(schema, root, task));
      if (added.includes(true)) continue;
      return toFetchSteps(context, root, schedule(schema, root, tasks));
    }
    throw new Error(`It has a chain of more than ${maxRequiresChain} @requires.`);
  }
}
