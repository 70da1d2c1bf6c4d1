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

/** Apollo's planner for one supergraph. */
export class Planner {
  private readonly planner: QueryPlanner;

  constructor({ planner: { document } }: SupergraphSchema) {
    // The supergraph was validated before it lost its arguments.
    const options = { supportedFeatures: null, validateSupergraph: false };
    this.planner = new QueryPlanner(Supergraph.build(document, options), {
      exposeDocumentNodeInFetchNode: true,
      reuseQueryFragments: false,
      // Past this the planner keeps the best plan so far, which is correct but may make more
      // fetches.
      debug: { maxEvaluatedPlans: 200 },
    });
  }

  /** Returns the steps that fetch these root fields. Throws if there is no plan. */
  plan(
    context: StepContext,
    fields: readonly FetchedField[],
    labels: readonly string[],
  ): FetchStep[] {
    const { schema, client } = context;
    const overrideConditions = new Map(labels.map((label) => [label, true]));
    const root = new OperationTree(schema, schema.full.getRootType(client.operation)!.name);
    root.add(fields.map((field) => toPlannerField(field)));

    // What a field needs depends on the subgraph that is chosen for it, and may need more in turn.
    for (let round = 0; round < maxRequiresChain; round++) {
      const definition: OperationDefinitionNode = {
        kind: Kind.OPERATION_DEFINITION,
        operation: client.operation,
        selectionSet: root.toSelectionSet(),
      };
      const operation = operationFromDocument(
        this.planner.supergraph.schema,
        { kind: Kind.DOCUMENT, definitions: [definition] },
        { validate: false },
      );
      const { node } = this.planner.buildQueryPlan(operation, { overrideConditions });
      const tasks = toTasks(schema, node);
      const added = tasks.map((task) => addRequiredValues(schema, root, task));
      if (added.includes(true)) continue;
      return toFetchSteps(context, root, schedule(schema, root, tasks));
    }
    throw new Error(`It has a chain of more than ${maxRequiresChain} @requires.`);
  }
}
