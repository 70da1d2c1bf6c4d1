import {
  type ArgumentNode,
  type FieldNode,
  Kind,
  type OperationDefinitionNode,
  parseType,
  print,
  type SelectionNode,
  stripIgnoredCharacters,
  type VariableDefinitionNode,
  type VariableNode,
  visit,
} from "graphql";
import { groupBy } from "../../../common/maps";
import { nameNode } from "../../../common/name-node";
import type { ConditionalFields } from "../schema/field-set";
import { fieldNode, fragmentNode, selectionSetNode, typenameNode } from "../schema/nodes";
import { hasRequiredValues, placeBelow } from "../schema/provided";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { type AskedField, toOutline } from "./answer-keys";
import type { FetchKeys } from "./fetch-keys";
import { sharedCopyOf } from "./planner-supergraph";
import { shareFragments } from "./share-fragments";
import type { ContextVariable, StepField, SubgraphQuery } from "./steps";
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
  { subgraph, entity, requires, contexts }: Task,
  top: AskedField,
  variables: readonly ContextVariable[],
): SelectionNode {
  const carriesValues = entity !== undefined && requires.length + variables.length > 0;

  function restore(field: AskedField, provided: ConditionalFields): SelectionNode {
    const { answerKey, key, name, parent, children } = field;
    if (name === "__typename") return fieldNode(answerKey, name);
    const place = { subgraph, type: parent, provided };
    // Whatever the planner chose: values travel only for a field at the top of `_entities`.
    const isSentValues = carriesValues && field === top;
    if (!isSentValues && !hasRequiredValues(schema, place, name)) {
      onLeftOut(
        `${parent}.${name} needs values that cannot be sent to the subgraph "${subgraph}". Give ${parent} a resolvable @key there.`,
        sharedCopyOf(schema, place, name),
      );
      return typenameNode;
    }
    const call = keys.callOf(key);
    const fromContext = isSentValues ? contexts : [];
    const added = fromContext.map((one, index) => argumentNode(one.name, variables[index]!.name));
    const below = call?.isEmptyInterface
      ? [typenameNode]
      : children && restoreAll(children, placeBelow(schema, place, name).provided);
    const restored: FieldNode = {
      ...fieldNode(answerKey, name, below && selectionSetNode(below)),
      arguments: [...(call?.arguments ?? []), ...added],
      directives: call?.directives,
    };
    const directives = call?.fragmentDirectives;
    return directives?.length ? { ...fragmentNode(undefined, [restored]), directives } : restored;
  }

  function restoreAll(fields: readonly AskedField[], provided: ConditionalFields): SelectionNode[] {
    return nest(fields.map((field) => [field, restore(field, provided)]));
  }

  return restore(top, []);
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
  const selections = nest(written);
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
  if (text.length > longQuery)
    text = stripIgnoredCharacters(print(shareFragments(schema, subgraph, whole)));
  return {
    text,
    variables: ofClient.map(nameOf),
    representations,
    outline: toOutline(fields.flatMap(({ outline }) => outline)),
  };
}

/** A name for a variable that none of the client's has. */
export function unusedVariableName(client: OperationHead, name: string): string {
  const isTaken = client.variableDefinitions?.some((one) => nameOf(one) === name);
  return isTaken ? unusedVariableName(client, `${name}_`) : name;
}

/** Puts fields back under their type conditions. */
function nest(
  fields: readonly (readonly [Pick<StepField, "conditions">, SelectionNode])[],
  depth = 0,
): SelectionNode[] {
  // A field with no further condition is a group of its own, so it keeps its place.
  const groups = groupBy(fields, ([{ conditions }, node]) => conditions[depth] ?? { node });
  return [...groups].map(([key, inside]) =>
    typeof key === "string" ? fragmentNode(key, nest(inside, depth + 1)) : key.node,
  );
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
