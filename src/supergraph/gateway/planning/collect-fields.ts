import {
  type DirectiveNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLSchema,
  isAbstractType,
  Kind,
  type SelectionNode,
  type SelectionSetNode,
  valueFromASTUntyped,
} from "graphql";
import { getOrAdd } from "../../../common/maps";
import { validationError } from "../errors";

export interface ScopedSelections {
  readonly selectionSet: SelectionSetNode;
  /** The type that they are written on. */
  readonly scope: GraphQLCompositeType;
}

/** One place where a query asks for a field. */
export interface FieldUse {
  readonly node: FieldNode;
  readonly scope: GraphQLCompositeType;
  /** Custom directives of the fragments that lead to it from its parent field. */
  readonly fragmentDirectives: readonly DirectiveNode[];
}

export interface CollectContext {
  readonly schema: GraphQLSchema;
  readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>;
  readonly variables: Readonly<Record<string, unknown>>;
}

/** The specification's CollectFields, which also notes the type that each field is written on. */
export function collectFieldUses(
  { schema, fragments, variables }: CollectContext,
  type: GraphQLObjectType,
  sets: readonly ScopedSelections[],
): Map<string, FieldUse[]> {
  const fields = new Map<string, FieldUse[]>();
  const spread = new Set<string>();

  function collect(
    { selectionSet, scope }: ScopedSelections,
    fragmentDirectives: readonly DirectiveNode[],
  ): void {
    if (scope !== type && !(isAbstractType(scope) && schema.isSubType(scope, type))) return;
    for (const node of selectionSet.selections) {
      if (!isIncluded(node, variables)) continue;
      if (node.kind === Kind.FIELD) {
        const key = (node.alias ?? node.name).value;
        getOrAdd(fields, key, () => []).push({ node, scope, fragmentDirectives });
        continue;
      }
      if (node.kind === Kind.FRAGMENT_SPREAD) {
        if (spread.has(node.name.value)) continue;
        spread.add(node.name.value);
      }
      const fragment = node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(node.name.value)! : node;
      const condition = fragment.typeCondition && schema.getType(fragment.typeCondition.name.value);
      collect(
        { selectionSet: fragment.selectionSet, scope: (condition as typeof scope) ?? scope },
        [...fragmentDirectives, ...customDirectivesOf(node)],
      );
    }
  }

  for (const set of sets) collect(set, []);
  return fields;
}

/** The directives that the gateway leaves to subgraphs. */
export function customDirectivesOf({ directives = [] }: SelectionNode): DirectiveNode[] {
  return directives.filter(({ name }) => !["skip", "include", "defer"].includes(name.value));
}

/** A variable with no value leaves the selection in: a plan can be asked for without variables. */
function isIncluded(node: SelectionNode, variables: CollectContext["variables"]): boolean {
  return (node.directives ?? []).every(({ name: { value: name }, arguments: args }) => {
    if (name !== "skip" && name !== "include") return true;
    const condition = valueFromASTUntyped(args![0]!.value, variables);
    if (condition === null)
      throw validationError(`The argument "if" of @${name} must not be null.`);
    return condition !== (name === "skip");
  });
}
