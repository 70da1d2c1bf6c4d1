// The engine passes on a root field's arguments as the gateway has read them, in variables. But the
// gateway knows custom scalars only by name, so it must read no more than it has to.
import {
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isScalarType,
  isSpecifiedScalarType,
  Kind,
  valueFromASTUntyped,
} from "graphql";

/** Leaves defaults to the subgraph, whose scalar may take one as a literal and not as a variable. */
export function givenArguments(
  args: Record<string, unknown>,
  { fieldNodes, variableValues }: GraphQLResolveInfo,
): Record<string, unknown> {
  const given = (fieldNodes[0]!.arguments ?? []).filter(
    ({ value }) => value.kind !== Kind.VARIABLE || Object.hasOwn(variableValues, value.name.value),
  );
  return Object.fromEntries(given.map(({ name }) => [name.value, args[name.value]]));
}

/** Makes custom scalars, in place, read an integer that a number would round as its digits. */
export function keepLargeIntegers(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isScalarType(type) || isSpecifiedScalarType(type)) continue;
    type.parseLiteral = (node, variables) =>
      node.kind === Kind.INT && !Number.isSafeInteger(Number(node.value))
        ? node.value
        : valueFromASTUntyped(node, variables);
  }
}
