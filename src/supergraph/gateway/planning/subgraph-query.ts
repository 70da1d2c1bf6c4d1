import {
  type ArgumentNode,
  type FieldNode,
  Kind,
  type OperationDefinitionNode,
  parseType,
  print,
  type SelectionNode,
  type SelectionSetNode,
  stripIgnoredCharacters,
  type VariableDefinitionNode,
  type VariableNode,
  visit,
} from "graphql";
import { nameNode } from "../../../common/name-node";
import { fieldNode, fragmentNode, selectionSetNode, typenameNode } from "../schema/nodes";
import { hasRequiredValues, type ResponsePlace, placeBelow } from "../schema/provided";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { fetchKeyOf, type FetchKeys } from "./fetch-keys";
import { sharedCopyOf } from "./planner-supergraph";
import { shareFragments } from "./share-fragments";
import type { Outline, StepField, SubgraphQuery } from "./steps";
import type { Task } from "./tasks";

export interface StepContext {
  readonly schema: SupergraphSchema;
  readonly keys: FetchKeys;
  readonly client: OperationHead;
  /** Is told of each field that is left out of a fetch, why, and whether it is a shared one's copy. */
  readonly onLeftOut: (reason: string, sharedCopy?: string) => void;
}

/** The client's operation without its selections. */
export type OperationHead = Omit<OperationDefinitionNode, "selectionSet">;

/** A step's field, with what is sent for it. */
export type WrittenField = readonly [field: StepField, node: SelectionNode];

/** Above this many characters, size matters more than layout. */
const longQuery = 4000;

/**
 * A task's field, with the arguments and directives that the planner never saw. `variables` are for
 * its `@fromContext` arguments.
 */
export function restoreField(
  { schema, keys, onLeftOut }: StepContext,
  { field, subgraph, parent, entity, requires }: Task,
  variables: readonly (readonly [argument: string, variable: string])[],
): SelectionNode {
  const carriesValues = entity !== undefined && requires.length + variables.length > 0;

  function restore(node: FieldNode, place: ResponsePlace): SelectionNode {
    const name = node.name.value;
    if (name === "__typename") return node;
    // Whatever the planner chose: values travel only for a field at the top of `_entities`.
    const isSentValues = carriesValues && node === field.node;
    if (!isSentValues && !hasRequiredValues(schema, place, name)) {
      onLeftOut(
        `${place.type}.${name} needs values that cannot be sent to the subgraph "${subgraph}". Give ${place.type} a resolvable @key there.`,
        sharedCopyOf(schema, place, name),
      );
      return typenameNode;
    }
    const call = keys.callOf(fetchKeyOf((node.alias ?? node.name).value));
    const contexts = isSentValues ? variables.map((pair) => argumentNode(...pair)) : [];
    const restored: FieldNode = {
      ...node,
      arguments: [...(call?.arguments ?? []), ...contexts],
      directives: call?.directives,
      selectionSet: call?.isEmptyInterface
        ? selectionSetNode([typenameNode])
        : node.selectionSet && restoreAll(node.selectionSet, placeBelow(schema, place, name)),
    };
    const directives = call?.fragmentDirectives;
    return directives?.length ? { ...fragmentNode(undefined, [restored]), directives } : restored;
  }

  function restoreAll({ selections }: SelectionSetNode, place: ResponsePlace): SelectionSetNode {
    return selectionSetNode(
      selections.map((node) => {
        if (node.kind === Kind.FIELD) return restore(node, place);
        if (node.kind === Kind.FRAGMENT_SPREAD) return node;
        const type = node.typeCondition?.name.value ?? place.type;
        return { ...node, selectionSet: restoreAll(node.selectionSet, { ...place, type }) };
      }),
    );
  }

  return restore(field.node, { subgraph, type: parent, provided: [] });
}

export function writeQuery(
  schema: SupergraphSchema,
  client: OperationHead,
  { subgraph, operation: kind }: Pick<Task, "subgraph" | "operation">,
  written: readonly WrittenField[],
): SubgraphQuery {
  const fields = written.map(([field]) => field);
  const isEntityFetch = fields[0]!.targetTypes.length > 0;
  const representations = unusedVariableName(client, "representations");
  const selections = nest(written, 0);
  const selectionSet = selectionSetNode(
    isEntityFetch ? [entitiesNode(representations, selections)] : selections,
  );
  const directives = kind === client.operation ? client.directives : undefined;
  const operation = { ...client, operation: kind, selectionSet, directives };

  const used = new Set<string>();
  visit(operation, {
    VariableDefinition: () => false,
    Variable: ({ name }) => void used.add(name.value),
  });
  const ofClient = client.variableDefinitions?.filter((one) => used.has(nameOf(one))) ?? [];
  const own = fields.flatMap(({ contexts }) => contexts.map(definitionNode));
  if (isEntityFetch) own.unshift(definitionNode({ name: representations, type: "[_Any!]!" }));
  const whole = { ...operation, variableDefinitions: [...own, ...ofClient] };

  let text = print(whole);
  if (text.length > longQuery) {
    const root = schema.full.getRootType(kind)!.name;
    const types = typesOfSelectionSets(schema, subgraph, selections, root);
    text = stripIgnoredCharacters(print(shareFragments(whole, types)));
  }
  return {
    text,
    variables: ofClient.map(nameOf),
    representations,
    outline: mergeOutlines(fields.flatMap(({ outline }) => outline)),
  };
}

/** A name for a variable that none of the client's has. */
export function unusedVariableName(client: OperationHead, name: string): string {
  const isTaken = client.variableDefinitions?.some((one) => nameOf(one) === name);
  return isTaken ? unusedVariableName(client, `${name}_`) : name;
}

function typesOfSelectionSets(
  schema: SupergraphSchema,
  subgraph: string,
  selections: readonly SelectionNode[],
  parent: string,
  types = new WeakMap<SelectionSetNode, string>(),
): WeakMap<SelectionSetNode, string> {
  for (const node of selections) {
    if (node.kind === Kind.FRAGMENT_SPREAD || !node.selectionSet) continue;
    const type =
      node.kind === Kind.FIELD
        ? schema.typeOfField(subgraph, parent, node.name.value)
        : (node.typeCondition?.name.value ?? parent);
    // A subgraph may have other names for its root types. The planner sees an empty interface as
    // a Boolean.
    if (!["Query", "Mutation", "Boolean"].includes(type)) types.set(node.selectionSet, type);
    typesOfSelectionSets(schema, subgraph, node.selectionSet.selections, type, types);
  }
  return types;
}

/** Merges the fields that have the same key. The children of each must be merged already. */
export function mergeOutlines(fields: Outline): Outline {
  const byKey = new Map<string, Outline[number][]>();
  for (const field of fields) {
    if (!byKey.has(field.answerKey)) byKey.set(field.answerKey, []);
    byKey.get(field.answerKey)!.push(field);
  }
  return [...byKey.values()].map(([first, ...others]) => {
    if (!first!.children || others.length === 0) return first!;
    const children = [first!, ...others].flatMap((field) => field.children ?? []);
    return { ...first!, children: mergeOutlines(children) };
  });
}

/** Puts fields back under their type conditions. */
function nest(fields: readonly WrittenField[], depth: number): SelectionNode[] {
  return [...new Set(fields.map(([{ conditions }]) => conditions[depth]))].flatMap((condition) => {
    const inside = fields.filter(([{ conditions }]) => conditions[depth] === condition);
    if (condition === undefined) return inside.map(([, node]) => node);
    return fragmentNode(condition, nest(inside, depth + 1));
  });
}

function entitiesNode(variable: string, selections: readonly SelectionNode[]): FieldNode {
  return {
    ...fieldNode("_entities", "_entities", selectionSetNode(selections)),
    arguments: [argumentNode("representations", variable)],
  };
}

function argumentNode(name: string, variable: string): ArgumentNode {
  return { kind: Kind.ARGUMENT, name: nameNode(name), value: variableNode(variable) };
}

function definitionNode({ name, type }: { name: string; type: string }): VariableDefinitionNode {
  return { kind: Kind.VARIABLE_DEFINITION, variable: variableNode(name), type: parseType(type) };
}

function variableNode(name: string): VariableNode {
  return { kind: Kind.VARIABLE, name: nameNode(name) };
}

function nameOf({ variable }: VariableDefinitionNode): string {
  return variable.name.value;
}
