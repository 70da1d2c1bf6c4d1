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
import { type ConditionalField, type FieldSet, toFieldSet } from "../schema/field-set";
import { fieldNode, fragmentNode, selectionSetNode, typenameNode } from "../schema/nodes";
import type { ContextArgument, SupergraphSchema } from "../schema/supergraph-schema";
import { fetchKeyOf } from "./subgraph-query";

/** One field to fetch from a subgraph, for the objects at one place, with all that is below it. */
export interface Task {
  /** The planner's fetch that it comes from, and those that the planner puts before that. */
  readonly fetch: FetchNode;
  readonly earlier: ReadonlySet<FetchNode>;
  /** How often it was taken out of another task of that fetch. */
  readonly depth: number;
  readonly subgraph: string;
  readonly operation: OperationTypeNode;
  readonly path: readonly string[];
  readonly field: ConditionalField;
  /** The type that the subgraph has the field on. */
  readonly parent: string;
  /** For an entity's field: the types that it is for, and the keys that are fetched for it. */
  readonly entity: { readonly types: readonly string[]; readonly keys: FieldSet } | undefined;
  readonly requires: FieldSet;
  readonly contexts: readonly ContextArgument[];
}

type Place = Pick<Task, "fetch" | "earlier" | "depth" | "subgraph" | "path">;

/** Takes a plan apart. A field that needs values is taken out of any fetch that cannot send them. */
export function toTasks(
  schema: SupergraphSchema,
  plan: PlanNode | SubscriptionNode | undefined,
): Task[] {
  const tasks: Task[] = [];
  let addedKeys = 0;

  /** Gives the fetches that are done once the node is. */
  function walk(
    node: PlanNode | SubscriptionNode | undefined,
    earlier: ReadonlySet<FetchNode>,
    path: readonly string[] = [],
  ): FetchNode[] {
    if (!node) return [];
    if (node.kind === "Parallel") return node.nodes.flatMap((child) => walk(child, earlier));
    if (node.kind === "Flatten") {
      const keys = node.path.map(String).filter((step) => step !== "@");
      return walk(node.node, earlier, keys);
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

  function addFetch(place: Place): void {
    const { operationDocumentNode, operationKind, requires: inputs } = place.fetch;
    const { selectionSet } = operationDocumentNode!.definitions[0] as OperationDefinitionNode;
    if (!inputs) {
      const root = schema.full.getRootType(operationKind)!.name;
      for (const { node } of toFieldSet(selectionSet))
        addTask(place, node, [], root, operationKind);
      return;
    }
    const keys = toFieldSet(selectionSetNode(inputs.map(toNode)));
    const entity = { types: [...new Set(keys.map(({ conditions }) => conditions[0]!))], keys };
    const fields = toFieldSet((selectionSet.selections[0] as FieldNode).selectionSet!);
    for (const { node, conditions } of fields) {
      const [outer, parent] = [conditions[0]!, conditions.at(-1)!];
      const tellsType =
        schema.isAbstract(outer) && !schema.isInterfaceObject(place.subgraph, outer);
      if (node.name.value === "__typename" && !tellsType) continue;
      // The representation is of the outer type, and cannot carry what an inner one needs.
      for (const kept of outer === parent ? [node] : (takeOut(place, node, parent) ?? [node])) {
        addTask(place, kept, conditions, parent, operationKind, entity);
      }
    }
  }

  function addTask(
    place: Place,
    given: FieldNode,
    conditions: readonly string[],
    parent: string,
    operation: OperationTypeNode,
    entity?: Task["entity"],
  ): void {
    const [field] = toFieldSet(selectionSetNode([prune(place, given, parent)]), conditions);
    const needs = needsOf(place, given, parent);
    tasks.push({ ...place, operation, field: field!, parent, entity, ...needs });
  }

  function needsOf(
    { subgraph }: Place,
    { name }: FieldNode,
    parent: string,
  ): Pick<Task, "requires" | "contexts"> {
    return {
      requires: schema.requiresOf(subgraph, parent, name.value),
      contexts: schema.contextArgumentsOf(subgraph, parent, name.value),
    };
  }

  /** The field, without what needs values below it. */
  function prune(place: Place, node: FieldNode, parent: string): FieldNode {
    if (!node.selectionSet) return node;
    const below = { ...place, path: [...place.path, fetchKeyOf((node.alias ?? node.name).value)] };
    const pruneAll = ({ selections }: SelectionSetNode, type: string): SelectionSetNode =>
      selectionSetNode(
        selections.flatMap<SelectionNode>((child) => {
          if (child.kind === Kind.FIELD)
            return takeOut(below, child, type) ?? prune(below, child, type);
          if (child.kind === Kind.FRAGMENT_SPREAD) return child;
          const inner = child.typeCondition?.name.value ?? type;
          return { ...child, selectionSet: pruneAll(child.selectionSet, inner) };
        }),
      );
    const type = schema.typeOfField(place.subgraph, parent, node.name.value);
    return { ...node, selectionSet: pruneAll(node.selectionSet, type) };
  }

  /** If the field needs values: makes a task of it, and gives the key to select in its place. */
  function takeOut(place: Place, node: FieldNode, parent: string): FieldNode[] | undefined {
    const { requires, contexts } = needsOf(place, node, parent);
    if (requires.length + contexts.length === 0) return undefined;
    const keys = schema.keysOf(place.subgraph, parent);
    const isOwn = ({ key }: ConditionalField): boolean =>
      !schema.isExternal(place.subgraph, parent, key);
    const key = keys.find((fields) => fields.every(isOwn)) ?? keys[0];
    // With no way back in, the field composes only if the subgraph provides what it requires.
    if (!key) return undefined;

    const entity = {
      types: [parent],
      keys: [...toFieldSet(selectionSetNode([typenameNode])), ...key],
    };
    addTask(
      { ...place, depth: place.depth + 1 },
      node,
      [parent],
      parent,
      OperationTypeNode.QUERY,
      entity,
    );
    // Another type at this place may have a field of the same name and another type.
    const suffix = `__alias_${100 + addedKeys++}`;
    return [
      typenameNode,
      ...key.map((one) => fieldNode(one.key + suffix, one.key, one.node.selectionSet)),
    ];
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
