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
const maxWaysToField = 100;

/** Apollo's planner for one supergraph. */
export class Planner {
  private readonly supergraph: Supergraph;
  private readonly limited: QueryPlanner;
  private unlimited: QueryPlanner | undefined;

  constructor({ planner: { document } }: SupergraphSchema) {
    // The supergraph was validated before it lost its arguments.
    const options = { supportedFeatures: null, validateSupergraph: false };
    this.supergraph = Supergraph.build(document, options);
    this.limited = createPlanner(this.supergraph, maxWaysToField);
  }

  /** Returns the steps that fetch these root fields. Throws if there is no plan. */
  plan(
    context: StepContext,
    fields: readonly FetchedField[],
    labels: readonly string[],
  ): FetchStep[] {
    try {
      return this.planTree(context, fields, labels, false);
    } catch {
      // For an interface's field, the planner tries every combination of the ways to each
      // implementation, which can take minutes. Asked type by type it has far fewer to try, but the
      // queries are longer.
      return this.planTree(context, fields, labels, true);
    }
  }

  private planTree(
    context: StepContext,
    fields: readonly FetchedField[],
    labels: readonly string[],
    isByType: boolean,
  ): FetchStep[] {
    const { schema, client } = context;
    const planner = isByType
      ? (this.unlimited ??= createPlanner(this.supergraph, null))
      : this.limited;
    const overrideConditions = new Map(labels.map((label) => [label, true]));
    const root = new OperationTree(
      schema,
      schema.full.getRootType(client.operation)!.name,
      isByType,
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

function createPlanner(supergraph: Supergraph, pathsLimit: number | null): QueryPlanner {
  return new QueryPlanner(supergraph, {
    exposeDocumentNodeInFetchNode: true,
    reuseQueryFragments: false,
    // Past this many plans the planner keeps the best so far, which is correct but may make more
    // fetches.
    debug: { maxEvaluatedPlans: 32, pathsLimit },
  });
}
