import {
  type FragmentDefinitionNode,
  getNamedType,
  getNullableType,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  isInputObjectType,
  isInterfaceType,
  isListType,
  isObjectType,
  isScalarType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  typeFromAST,
} from "graphql";
import type { ScalarPlan, ScalarPositions } from "../../client/scalars";
import type { ScalarType } from "./scalar-types";

/** Where an operation's scalars are, for the client's `ScalarPlan`. */
export interface ScalarLocations extends Omit<ScalarPlan, "codecs"> {
  /** Every scalar that the operation sends or gets, with a codec or without. */
  readonly used: ReadonlySet<string>;
}

type Selection = readonly [parent: GraphQLNamedType, selections: SelectionSetNode];
type Member = { readonly name: string; readonly type: GraphQLType };

export function locateScalars(
  operation: OperationDefinitionNode,
  fragments: ReadonlyMap<string, FragmentDefinitionNode>,
  schema: GraphQLSchema,
  scalars: ReadonlyMap<string, ScalarType>,
): ScalarLocations {
  const used = new Set<string>();
  const hasCodec = ({ name }: GraphQLNamedType) => scalars.get(name)?.codec !== undefined;

  /**
   * Validation has made sure that fields under one response key have the same scalar and the same
   * lists, even on different members of a union. So no shape depends on `__typename`.
   */
  function outputShape(selections: readonly Selection[]): ScalarPositions | undefined {
    const fields = new Map<string, { type: GraphQLType; below: Selection[] }>();
    const seen = new Set<SelectionSetNode>();
    const collect = ([parent, set]: Selection) => {
      if (seen.has(set)) return;
      seen.add(set);
      for (const node of set.selections) {
        if (node.kind !== Kind.FIELD) {
          const { typeCondition, selectionSet } =
            node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(node.name.value)! : node;
          collect([typeCondition ? typeFromAST(schema, typeCondition)! : parent, selectionSet]);
        } else if (!node.name.value.startsWith("__") && hasFields(parent)) {
          const { type } = parent.getFields()[node.name.value]!;
          const key = (node.alias ?? node.name).value;
          if (!fields.has(key)) fields.set(key, { type, below: [] });
          if (node.selectionSet)
            fields.get(key)!.below.push([getNamedType(type), node.selectionSet]);
        }
      }
    };
    selections.forEach(collect);
    return objectShape(
      [...fields].map(([name, { type, below }]) => {
        const named = getNamedType(type);
        if (isScalarType(named)) used.add(named.name);
        const leaf = hasCodec(named) ? named.name : undefined;
        return [name, inLists(type, below.length > 0 ? outputShape(below) : leaf)];
      }),
    );
  }

  const variables = (operation.variableDefinitions ?? []).map(({ variable, type }) => ({
    name: variable.name.value,
    type: typeFromAST(schema, type)!,
  }));
  const reached = reachedFrom(variables.map(({ type }) => getNamedType(type)));
  for (const type of reached) if (isScalarType(type)) used.add(type.name);
  const encoded = new Set(reached.filter((type) => reachedFrom([type]).some(hasCodec)));
  const inputs = [...encoded].filter(isInputObjectType);
  const inputShape = (members: readonly Member[]) =>
    objectShape(
      members
        .filter(({ type }) => encoded.has(getNamedType(type)))
        .map(({ name, type }) => [name, inLists(type, getNamedType(type).name)]),
    ) ?? {};

  return {
    data: outputShape([[schema.getRootType(operation.operation)!, operation.selectionSet]]) ?? {},
    variables: inputShape(variables),
    inputs: Object.fromEntries(inputs.map((it) => [it.name, inputShape(inputFieldsOf(it))])),
    used,
  };
}

function reachedFrom(types: readonly GraphQLNamedType[]): GraphQLNamedType[] {
  const reached = new Set(types);
  // A set's iterator visits what is added while it runs.
  for (const type of reached) {
    for (const field of inputFieldsOf(type)) reached.add(getNamedType(field.type));
  }
  return [...reached];
}

function inputFieldsOf(type: GraphQLNamedType): Member[] {
  return isInputObjectType(type) ? Object.values(type.getFields()) : [];
}

const hasFields = (type: GraphQLNamedType) => isObjectType(type) || isInterfaceType(type);

/** Lists are explicit in the shape, because a scalar's own JSON value may be an array. */
function inLists(
  type: GraphQLType,
  shape: ScalarPositions | undefined,
): ScalarPositions | undefined {
  const nullable = getNullableType(type);
  return shape && isListType(nullable) ? [inLists(nullable.ofType, shape)!] : shape;
}

function objectShape(
  entries: readonly (readonly [string, ScalarPositions | undefined])[],
): ScalarPositions | undefined {
  const kept = entries.flatMap(([key, shape]) => (shape ? [[key, shape] as const] : []));
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}
