import {
  type FieldNode,
  Kind,
  type OperationDefinitionNode,
  type OperationTypeNode,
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

export interface ContextUse {
  /** The planner's name for the variable, and the one that it has in the query. */
  readonly planned: string;
  readonly name: string;
  readonly type: string;
  readonly field: string;
  readonly argument: string;
}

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
    private readonly planned: OperationDefinitionNode,
  ) {}

  /** Adds each `@fromContext` argument that it meets to `contexts`. */
  restore(node: FieldNode, parent: string, contexts: ContextUse[]): SelectionNode {
    const field = node.name.value;
    if (field === "__typename") return node;
    const call = this.keys.callOf(fetchKeyOf((node.alias ?? node.name).value));
    const fromContext = (node.arguments ?? []).map((argument) => {
      const planned = (argument.value as VariableNode).name.value;
      const name = this.freeName(planned);
      contexts.push({ planned, name, type: parent, field, argument: argument.name.value });
      return { ...argument, value: variableNode(name) };
    });
    const type = this.schema.typeOfField(this.subgraph, parent, field);
    const restored: FieldNode = {
      ...node,
      arguments: [...(call?.arguments ?? []), ...fromContext],
      directives: call?.directives,
      selectionSet: call?.isEmptyInterface
        ? selectionSetNode([typenameNode])
        : node.selectionSet && this.restoreAll(node.selectionSet, type, contexts),
    };
    const directives = call?.fragmentDirectives;
    return directives?.length ? { ...fragmentNode(undefined, [restored]), directives } : restored;
  }

  write(fields: readonly StepField[], isEntityFetch: boolean): SubgraphQuery {
    const representations = this.freeName("representations");
    const kind: OperationTypeNode = this.planned.operation;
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
    const ofPlanner = (this.planned.variableDefinitions ?? [])
      .map((one) => ({ ...one, variable: variableNode(this.freeName(nameOf(one))) }))
      .filter((one) => used.has(nameOf(one)));
    const whole = { ...operation, variableDefinitions: [...ofPlanner, ...ofClient] };

    const text = print(whole);
    return {
      text:
        text.length > longQuery
          ? stripIgnoredCharacters(print(shareFragments(whole, this.parentTypes)))
          : text,
      variables: ofClient.map(nameOf),
      representations,
      outline: joinOutlines(fields.flatMap(({ outline }) => outline)),
    };
  }

  private restoreAll(
    { selections }: SelectionSetNode,
    parent: string,
    contexts: ContextUse[],
  ): SelectionSetNode {
    const restored = selectionSetNode(
      selections.map((node) => {
        if (node.kind === Kind.FIELD) return this.restore(node, parent, contexts);
        if (node.kind === Kind.FRAGMENT_SPREAD) return node;
        const type = node.typeCondition?.name.value ?? parent;
        return { ...node, selectionSet: this.restoreAll(node.selectionSet, type, contexts) };
      }),
    );
    // A subgraph may have other names for its root types.
    if (!["Query", "Mutation"].includes(parent)) this.parentTypes.set(restored, parent);
    return restored;
  }

  private freeName(name: string): string {
    const isTaken = this.client.variableDefinitions?.some((one) => nameOf(one) === name);
    return isTaken ? this.freeName(`${name}_`) : name;
  }
}

/** Makes one of the fields that have the same key. */
export function joinOutlines(fields: Outline): Outline {
  const byKey = new Map<string, Outline[number][]>();
  for (const field of fields) {
    if (!byKey.has(field.answerKey)) byKey.set(field.answerKey, []);
    byKey.get(field.answerKey)!.push(field);
  }
  return [...byKey.values()].map(([first, ...others]) => {
    if (!first!.children) return first!;
    const children = [first!, ...others].flatMap((field) => field.children ?? []);
    return { ...first!, children: joinOutlines(children) };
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
  const value = variableNode(variable);
  return {
    ...fieldNode("_entities", "_entities", selectionSetNode(selections)),
    arguments: [{ kind: Kind.ARGUMENT, name: nameNode("representations"), value }],
  };
}

function variableNode(name: string): VariableNode {
  return { kind: Kind.VARIABLE, name: nameNode(name) };
}

function nameOf({ variable }: VariableDefinitionNode): string {
  return variable.name.value;
}
