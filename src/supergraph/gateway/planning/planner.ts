import { operationFromDocument, Supergraph } from "@apollo/federation-internals";
import { type PlanNode, QueryPlanner, type SubscriptionNode } from "@apollo/query-planner";
import { Kind, type OperationDefinitionNode } from "graphql";
import { selectionSetNode } from "../schema/nodes";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { type StepContext, toFetchSteps } from "./fetch-steps";
import { selectionOf } from "./normalize";
import type { FetchedField } from "./response-shape";
import type { Step } from "./steps";

type Node = PlanNode | SubscriptionNode;

/** Apollo's planner for one supergraph. */
export class Planner {
  private readonly planner: QueryPlanner;

  constructor({ planner: { document } }: SupergraphSchema) {
    // The supergraph was validated before it lost its arguments.
    const options = { supportedFeatures: null, validateSupergraph: false };
    this.planner = new QueryPlanner(Supergraph.build(document, options), {
      exposeDocumentNodeInFetchNode: true,
      reuseQueryFragments: false,
      // Past this it keeps the best plan so far, which is right but may make more fetches.
      debug: { maxEvaluatedPlans: 200 },
    });
  }

  /** The steps that fetch some root fields. It throws if the planner finds none. */
  plan(context: StepContext, fields: readonly FetchedField[], labels: readonly string[]): Step {
    const definition: OperationDefinitionNode = {
      kind: Kind.OPERATION_DEFINITION,
      operation: context.client.operation,
      selectionSet: selectionSetNode(fields.map(selectionOf)),
    };
    const operation = operationFromDocument(
      this.planner.supergraph.schema,
      { kind: Kind.DOCUMENT, definitions: [definition] },
      { validate: false },
    );
    const overrideConditions = new Map(labels.map((label) => [label, true]));
    const { node } = this.planner.buildQueryPlan(operation, { overrideConditions });
    return toStep(context, node ?? { kind: "Sequence", nodes: [] });
  }
}

function toStep(context: StepContext, node: Node): Step {
  if (node.kind === "Subscription") {
    const rest = node.rest ?? { kind: "Sequence", nodes: [] };
    return { kind: "sequence", steps: [toStep(context, node.primary), toStep(context, rest)] };
  }
  if (node.kind === "Sequence") {
    return { kind: "sequence", steps: node.nodes.map((child) => toStep(context, child)) };
  }

  // Fetches that differ only in their place are made once, so each representation is sent once.
  const steps: Step[] = [];
  const pathsByFetch = new Map<string, string[][]>();
  for (const child of node.kind === "Parallel" ? node.nodes : [node]) {
    const fetch = child.kind === "Flatten" ? child.node : child;
    if (fetch.kind === "Sequence") {
      steps.push(toStep(context, fetch));
    } else if (fetch.kind === "Fetch") {
      const path = child.kind === "Flatten" ? child.path.map(String) : [];
      const { serviceName, operation, requires, contextRewrites } = fetch;
      const id = JSON.stringify([serviceName, operation, requires, contextRewrites]);
      if (!pathsByFetch.has(id)) {
        pathsByFetch.set(id, []);
        steps.push(...toFetchSteps(context, fetch, pathsByFetch.get(id)!));
      }
      pathsByFetch.get(id)!.push(path.filter((step) => step !== "@"));
    } else {
      throw new Error(`The plan has a ${fetch.kind} node.`);
    }
  }
  return steps.length === 1 ? steps[0]! : { kind: "parallel", steps };
}
