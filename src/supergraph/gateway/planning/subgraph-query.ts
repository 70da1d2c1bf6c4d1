import {
  type ArgumentNode,
  type FieldNode,
  Kind,
  type OperationDefinitionNode,
  type OperationTypeNode,
  parseType,
  print,
  type SelectionNode,
  type SelectionSetNode,
  stripIgnoredCharacters,
  type VariableDefinitionNode,
  type VariableNode,
  visit,
} from "graphql";
import { fieldNode, fragmentNode, nameNode, selectionSetNode, typenameNode } from "../schema/nodes";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import type { FetchKeys } from "./fetch-keys";
import { shareFragments } from "./share-fragments";
import type { Outline, StepField, SubgraphQuery } from "./steps";

/** Above this many characters, size matters more than layout. */
const longQuery = 4000;

/** The key that a field had before the planner changed it. */
export function fetchKeyOf(answerKey: string): string {
  return answerKey.replace(/__alias_\d+$/, "");
}

/** Writes the queries of one fetch, with the arguments and directives that the planner never saw. */
export class QueryWriter {
  private readonly parentTypes = new WeakMap<SelectionSetNode, string>();

  constructor(
    private readonly schema: SupergraphSchema,
    private readonly keys: FetchKeys,
    private readonly client: OperationDefinitionNode,
    private readonly subgraph: string,
  ) {}

  /**
   * Puts back a field's arguments and directives. `variables` are for its `@fromContext` arguments.
   */
  restore(
    node: FieldNode,
    parent: string,
    variables: readonly (readonly [argument: string, variable: string])[] = [],
  ): SelectionNode {
    const field = node.name.value;
    if (field === "__typename") return node;
    const call = this.keys.callOf(fetchKeyOf((node.alias ?? node.name).value));
    const type = this.schema.typeOfField(this.subgraph, parent, field);
    const restored: FieldNode = {
      ...node,
      arguments: [...(call?.arguments ?? []), ...variables.map((pair) => argumentNode(...pair))],
      directives: call?.directives,
      selectionSet: call?.isEmptyInterface
        ? selectionSetNode([typenameNode])
        : node.selectionSet && this.restoreAll(node.selectionSet, type),
    };
    const directives = call?.fragmentDirectives;
    return directives?.length ? { ...fragmentNode(undefined, [restored]), directives } : restored;
  }

  write(
    fields: readonly StepField[],
    kind: OperationTypeNode,
    isEntityFetch: boolean,
  ): SubgraphQuery {
    const representations = this.unusedVariableName("representations");
    const selectionSet = selectionSetNode(
      isEntityFetch ? [entitiesNode(representations, nest(fields, 0))] : fields.map((f) => f.node),
    );
    const directives = kind === this.client.operation ? this.client.directives : undefined;
    const operation = { ...this.client, operation: kind, selectionSet, directives };

    const used = new Set<string>();
    visit(operation, {
      VariableDefinition: () => false,
      Variable: ({ name }) => void used.add(name.value),
    });
    const ofClient = this.client.variableDefinitions?.filter((one) => used.has(nameOf(one))) ?? [];
    const own = fields.flatMap(({ contexts }) => contexts.map(definitionNode));
    if (isEntityFetch) own.unshift(definitionNode({ name: representations, type: "[_Any!]!" }));
    const whole = { ...operation, variableDefinitions: [...own, ...ofClient] };

    const text = print(whole);
    return {
      text:
        text.length > longQuery
          ? stripIgnoredCharacters(print(shareFragments(whole, this.parentTypes)))
          : text,
      variables: ofClient.map(nameOf),
      representations,
      outline: mergeOutlines(fields.flatMap(({ outline }) => outline)),
    };
  }

  private restoreAll({ selections }: SelectionSetNode, parent: string): SelectionSetNode {
    const restored = selectionSetNode(
      selections.map((node) => {
        if (node.kind === Kind.FIELD) return this.restore(node, parent);
        if (node.kind === Kind.FRAGMENT_SPREAD) return node;
        const type = node.typeCondition?.name.value ?? parent;
        return { ...node, selectionSet: this.restoreAll(node.selectionSet, type) };
      }),
    );
    // A subgraph may have other names for its root types.
    if (!["Query", "Mutation"].includes(parent)) this.parentTypes.set(restored, parent);
    return restored;
  }

  /** A name for a variable that none of the client's has. */
  unusedVariableName(name: string): string {
    const isTaken = this.client.variableDefinitions?.some((one) => nameOf(one) === name);
    return isTaken ? this.unusedVariableName(`${name}_`) : name;
  }
}

/** Merges the fields that have the same key. */
export function mergeOutlines(fields: Outline): Outline {
  const byKey = new Map<string, Outline[number][]>();
  for (const field of fields) {
    if (!byKey.has(field.answerKey)) byKey.set(field.answerKey, []);
    byKey.get(field.answerKey)!.push(field);
  }
  return [...byKey.values()].map(([first, ...others]) => {
    if (!first!.children) return first!;
    const children = [first!, ...others].flatMap((field) => field.children ?? []);
    return { ...first!, children: mergeOutlines(children) };
  });
}

/** Puts fields back under their type conditions. */
function nest(fields: readonly StepField[], depth: number): SelectionNode[] {
  return [...new Set(fields.map(({ conditions }) => conditions[depth]))].flatMap((condition) => {
    const inside = fields.filter(({ conditions }) => conditions[depth] === condition);
    if (condition === undefined) return inside.map(({ node }) => node);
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
