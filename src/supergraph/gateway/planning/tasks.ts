import type {
  FetchNode,
  PlanNode,
  QueryPlanSelectionNode,
  SubscriptionNode,
} from "@apollo/query-planner";
import { type OperationDefinitionNode, OperationTypeNode } from "graphql";
import {
  type ConditionalField,
  type ConditionalFields,
  toFieldSet,
  typenameField,
} from "../schema/field-set";
import type { ContextArgument, SupergraphSchema } from "../schema/supergraph-schema";
import { unpinnedName } from "./planner-supergraph";
import { fetchKeyOf } from "./fetch-keys";

/** A field that a subgraph is asked for. */
export interface TaskField extends ConditionalField {
  /** The type that the subgraph has the field on. */
  readonly parent: string;
  readonly children: readonly TaskField[] | undefined;
}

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
  readonly field: TaskField;
  /** For an entity's field: the types that it is for, and the keys that are fetched for it. */
  readonly entity:
    { readonly types: readonly string[]; readonly keys: ConditionalFields } | undefined;
  readonly requires: ConditionalFields;
  readonly contexts: readonly ContextArgument[];
}

type TaskOrigin = Pick<Task, "fetch" | "earlier" | "depth" | "subgraph" | "operation" | "path">;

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
      const { serviceName: subgraph, operationKind: operation } = node;
      addFetch({ fetch: node, earlier, depth: 0, subgraph, operation, path });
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
    const { fetch, subgraph, operation } = origin;
    const planned = fetch.operationDocumentNode!.definitions[0] as OperationDefinitionNode;
    const fields = toFieldSet(planned.selectionSet);
    const root = schema.full.getRootType(operation)!.name;
    if (!fetch.requires) {
      for (const one of fields) addTask(origin, locate(subgraph, { ...one, conditions: [] }, root));
      return;
    }
    const keys = readInputs(fetch.requires);
    const entity = { types: [...new Set(keys.map(({ conditions }) => conditions[0]!))], keys };
    for (const field of fields[0]!.children!.map((one) => locate(subgraph, one, "_Entity"))) {
      const outer = field.conditions[0]!;
      const revealsType = schema.isAbstract(outer) && !schema.isInterfaceObject(subgraph, outer);
      if (field.name === "__typename" && !revealsType) continue;
      // The representation is of the outer type, and cannot carry what an inner one needs.
      const inPlace = outer === field.parent ? undefined : splitOff(origin, field);
      for (const kept of inPlace ?? [field]) addTask(origin, kept, entity);
    }
  }

  /** Gives a field of the plan its own name and fetch key again, and its type in the subgraph. */
  function locate(subgraph: string, field: ConditionalField, outer: string): TaskField {
    const [name, parent] = [unpinnedName(field.name), field.conditions.at(-1) ?? outer];
    const type = field.children && schema.typeOfField(subgraph, parent, name);
    const children = field.children?.map((child) => locate(subgraph, child, type!));
    return { ...field, name, key: fetchKeyOf(field.key), parent, children };
  }

  function addTask(origin: TaskOrigin, field: TaskField, entity?: Task["entity"]): void {
    tasks.push({ ...origin, field: prune(origin, field), entity, ...needsOf(origin, field) });
  }

  function needsOf(
    { subgraph }: TaskOrigin,
    { parent, name }: TaskField,
  ): Pick<Task, "requires" | "contexts"> {
    return {
      requires: schema.requiresOf(subgraph, parent, name),
      contexts: schema.contextArgumentsOf(subgraph, parent, name),
    };
  }

  /** The field, with its descendants that need values split off into tasks of their own. */
  function prune(origin: TaskOrigin, field: TaskField): TaskField {
    if (!field.children) return field;
    const below = { ...origin, path: [...origin.path, field.key] };
    const children = field.children.flatMap((one) => splitOff(below, one) ?? prune(below, one));
    return { ...field, children };
  }

  /** If the field needs values, makes it a task, and returns the key to select in its place. */
  function splitOff(origin: TaskOrigin, field: TaskField): TaskField[] | undefined {
    const { requires, contexts } = needsOf(origin, field);
    if (requires.length + contexts.length === 0) return undefined;
    const [{ subgraph, depth }, { parent, conditions }] = [origin, field];
    const known = schema.keysOf(subgraph, parent);
    const isOwn = ({ key }: ConditionalField): boolean => !schema.isExternal(subgraph, parent, key);
    const key = known.find((fields) => fields.every(isOwn)) ?? known[0];
    // It stays where it is. `restoreField` sends it only if the subgraph has the values itself.
    if (!key) return undefined;

    const keys = [typenameField, ...key];
    const later = { ...origin, depth: depth + 1, operation: OperationTypeNode.QUERY };
    addTask(later, { ...field, conditions: [parent] }, { types: [parent], keys });
    return keys.map((one) => locate(subgraph, { ...one, conditions }, parent));
  }

  walk(plan, new Set());
  return tasks;
}

function readInputs(
  inputs: QueryPlanSelectionNode[],
  conditions: string[] = [],
): ConditionalFields {
  return inputs.flatMap((input) => {
    if (input.kind === "InlineFragment")
      return readInputs(input.selections, conditions.concat(input.typeCondition ?? []));
    const { name, selections } = input;
    return { name, key: name, conditions, children: selections && readInputs(selections) };
  });
}
