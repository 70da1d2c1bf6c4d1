import type {
  FetchNode,
  PlanNode,
  QueryPlanSelectionNode,
  SubscriptionNode,
} from "@apollo/query-planner";
import {
  type FieldNode,
  Kind,
  type OperationDefinitionNode,
  OperationTypeNode,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import {
  type ConditionalField,
  type ConditionalFields,
  toFieldSet,
  typenameField,
} from "../schema/field-set";
import { fieldNode, fragmentNode, selectionSetNode, typenameNode } from "../schema/nodes";
import type { ContextArgument, SupergraphSchema } from "../schema/supergraph-schema";
import { hasPinnedName, unpin } from "./planner-supergraph";
import { fetchKeyOf } from "./fetch-keys";

/** One field to fetch from a subgraph, for the objects at one place, with all that is below it. */
export interface Task {
  /** The planner's fetch that it comes from, and those that the planner puts before that. */
  readonly fetch: FetchNode;
  readonly earlier: ReadonlySet<FetchNode>;
  /** How many times it was split off from another task of that fetch. */
  readonly depth: number;
  readonly subgraph: string;
  readonly operation: OperationTypeNode;
  readonly path: readonly string[];
  readonly field: ConditionalField;
  /** The type that the subgraph has the field on. */
  readonly parent: string;
  /** For an entity's field: the types that it is for, and the keys that are fetched for it. */
  readonly entity:
    { readonly types: readonly string[]; readonly keys: ConditionalFields } | undefined;
  readonly requires: ConditionalFields;
  readonly contexts: readonly ContextArgument[];
}

type TaskOrigin = Pick<Task, "fetch" | "earlier" | "depth" | "subgraph" | "path">;

/**
 * Splits Apollo's plan into one task for each top-level field of a fetch. A nested field with
 * `@requires` or `@fromContext` becomes an entity task of its own, since only that can send values.
 */
export function toTasks(
  schema: SupergraphSchema,
  plan: PlanNode | SubscriptionNode | undefined,
): Task[] {
  const tasks: Task[] = [];

  /** Adds the tasks of a plan node, and returns its fetches. */
  function walk(
    node: PlanNode | SubscriptionNode | undefined,
    earlier: ReadonlySet<FetchNode>,
    path: readonly string[] = [],
  ): FetchNode[] {
    if (!node) return [];
    if (node.kind === "Parallel") return node.nodes.flatMap((child) => walk(child, earlier));
    if (node.kind === "Flatten") {
      const keys = node.path.map(String).filter((step) => step !== "@");
      return walk(node.node, earlier, keys.map(fetchKeyOf));
    }
    if (node.kind === "Fetch") {
      addFetch({ fetch: node, earlier, depth: 0, subgraph: node.serviceName, path });
      return [node];
    }
    if (node.kind === "Defer" || node.kind === "Condition") {
      throw new Error(`The plan has a ${node.kind} node.`);
    }
    const done: FetchNode[] = [];
    for (const child of node.kind === "Sequence" ? node.nodes : [node.primary, node.rest]) {
      done.push(...walk(child, done.length === 0 ? earlier : new Set([...earlier, ...done])));
    }
    return done;
  }

  function addFetch(origin: TaskOrigin): void {
    const { operation, operationDocumentNode, operationKind, requires: inputs } = origin.fetch;
    const planned = operationDocumentNode!.definitions[0] as OperationDefinitionNode;
    const { selectionSet } = hasPinnedName(operation) ? unpin(planned) : planned;
    if (!inputs) {
      const root = schema.full.getRootType(operationKind)!.name;
      for (const { node } of toFieldSet(selectionSet))
        addTask(origin, node, [], root, operationKind);
      return;
    }
    const keys = toFieldSet(selectionSetNode(inputs.map(toNode)));
    const entity = { types: [...new Set(keys.map(({ conditions }) => conditions[0]!))], keys };
    const fields = toFieldSet((selectionSet.selections[0] as FieldNode).selectionSet!);
    for (const { node, conditions } of fields) {
      const [outer, parent] = [conditions[0]!, conditions.at(-1)!];
      const revealsType =
        schema.isAbstract(outer) && !schema.isInterfaceObject(origin.subgraph, outer);
      if (node.name.value === "__typename" && !revealsType) continue;
      // The representation is of the outer type, and cannot carry what an inner one needs.
      for (const kept of outer === parent ? [node] : (splitOff(origin, node, parent) ?? [node])) {
        addTask(origin, kept, conditions, parent, operationKind, entity);
      }
    }
  }

  function addTask(
    origin: TaskOrigin,
    given: FieldNode,
    conditions: readonly string[],
    parent: string,
    operation: OperationTypeNode,
    entity?: Task["entity"],
  ): void {
    const [field] = toFieldSet(selectionSetNode([prune(origin, given, parent)]), conditions);
    const needs = needsOf(origin, given, parent);
    tasks.push({ ...origin, operation, field: field!, parent, entity, ...needs });
  }

  function needsOf(
    { subgraph }: TaskOrigin,
    { name }: FieldNode,
    parent: string,
  ): Pick<Task, "requires" | "contexts"> {
    return {
      requires: schema.requiresOf(subgraph, parent, name.value),
      contexts: schema.contextArgumentsOf(subgraph, parent, name.value),
    };
  }

  /** The field, with its descendants that need values split off into tasks of their own. */
  function prune(origin: TaskOrigin, node: FieldNode, parent: string): FieldNode {
    if (!node.selectionSet) return node;
    const below = {
      ...origin,
      path: [...origin.path, fetchKeyOf((node.alias ?? node.name).value)],
    };
    const pruneAll = ({ selections }: SelectionSetNode, type: string): SelectionSetNode =>
      selectionSetNode(
        selections.flatMap<SelectionNode>((child) => {
          if (child.kind === Kind.FIELD)
            return splitOff(below, child, type) ?? prune(below, child, type);
          if (child.kind === Kind.FRAGMENT_SPREAD) return child;
          const inner = child.typeCondition?.name.value ?? type;
          return { ...child, selectionSet: pruneAll(child.selectionSet, inner) };
        }),
      );
    const type = schema.typeOfField(origin.subgraph, parent, node.name.value);
    return { ...node, selectionSet: pruneAll(node.selectionSet, type) };
  }

  /**
   * If the field needs values, makes it a task, and returns the key fields to select in its place.
   */
  function splitOff(origin: TaskOrigin, node: FieldNode, parent: string): FieldNode[] | undefined {
    const { requires, contexts } = needsOf(origin, node, parent);
    if (requires.length + contexts.length === 0) return undefined;
    const keys = schema.keysOf(origin.subgraph, parent);
    const isOwn = ({ key }: ConditionalField): boolean =>
      !schema.isExternal(origin.subgraph, parent, key);
    const key = keys.find((fields) => fields.every(isOwn)) ?? keys[0];
    // It stays where it is. `restoreField` sends it only if the subgraph has the values itself.
    if (!key) return undefined;

    const entity = {
      types: [parent],
      keys: [typenameField, ...key],
    };
    addTask(
      { ...origin, depth: origin.depth + 1 },
      node,
      [parent],
      parent,
      OperationTypeNode.QUERY,
      entity,
    );
    return [typenameNode, ...key.map((one) => one.node)];
  }

  walk(plan, new Set());
  return tasks;
}

function toNode(input: QueryPlanSelectionNode): SelectionNode {
  const selections = input.selections?.map(toNode);
  return input.kind === "Field"
    ? fieldNode(input.name, input.name, selections && selectionSetNode(selections))
    : fragmentNode(input.typeCondition, selections!);
}
