// A finished schema read back into declarations, so that it is printed as a draft is.
import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isListType,
  isNullableType,
  isScalarType,
  isUnionType,
  type ConstDirectiveNode,
  type GraphQLArgument,
  type GraphQLDirective,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
} from "graphql";
import {
  declareMember,
  declareType,
  membersByName,
  type Declaration,
  type Member,
  type TypeDeclaration,
  type TypeKind,
} from "../../model/declarations";

type Types = Map<string, TypeDeclaration>;
type Typed = GraphQLField<unknown, unknown> | GraphQLInputField | GraphQLArgument;

/** By name, as a draft has them. Every applied directive counts as a custom one. */
export function declarationsOf(schema: GraphQLSchema): Types {
  const named = Object.values(schema.getTypeMap());
  const types: Types = new Map(
    named.map((type) => [type.name, declareType(kindOf(type), type.name, headOf(type))]),
  );
  for (const type of named) Object.assign(types.get(type.name)!, bodyOf(type, types));
  for (const directive of schema.getDirectives())
    types.set(`@${directive.name}`, declareDirective(directive, types));
  return types;
}

function kindOf(type: GraphQLNamedType): TypeKind {
  if (isScalarType(type)) return "scalar";
  if (isEnumType(type)) return "enum";
  if (isUnionType(type)) return "union";
  if (isInputObjectType(type)) return "input";
  return isInterfaceType(type) ? "interface" : "object";
}

function bodyOf(type: GraphQLNamedType, types: Types): Partial<TypeDeclaration> {
  const declared = ({ name }: GraphQLNamedType): TypeDeclaration => types.get(name)!;
  if (isScalarType(type)) return { scalar: type };
  if (isUnionType(type)) return { related: type.getTypes().map(declared) };
  if (isEnumType(type)) {
    const values = type.getValues().map((it) => memberOf(it, { value: it.value }));
    return { members: membersByName(values) };
  }
  const fields = Object.values<Typed>(type.getFields());
  const members = membersByName(fields.map((field) => typedMemberOf(field, types)));
  return isInputObjectType(type)
    ? { members, oneOf: type.isOneOf }
    : { members, related: type.getInterfaces().map(declared) };
}

function declareDirective(directive: GraphQLDirective, types: Types): TypeDeclaration {
  return declareType("directive", directive.name, {
    description: directive.description ?? undefined,
    members: membersByName(directive.args.map((arg) => typedMemberOf(arg, types))),
    definition: { locations: directive.locations, repeatable: directive.isRepeatable },
  });
}

function typedMemberOf(field: Typed, types: Types): Member {
  return memberOf(field, {
    target: types.get(getNamedType(field.type).name),
    nullableByDepth: nullableByDepthOf(field.type),
    ...("args" in field
      ? { args: field.args.map((arg) => typedMemberOf(arg, types)) }
      : { value: field.defaultValue }),
  });
}

function nullableByDepthOf(type: GraphQLType): boolean[] {
  const inner = getNullableType(type);
  return [isNullableType(type), ...(isListType(inner) ? nullableByDepthOf(inner.ofType) : [])];
}

interface Documented {
  readonly name: string;
  readonly description?: string | null;
  readonly deprecationReason?: string | null;
  readonly astNode?: { readonly directives?: readonly ConstDirectiveNode[] } | null;
}

function memberOf(element: Documented, parts: Partial<Member>): Member {
  const deprecationReason = element.deprecationReason ?? undefined;
  return declareMember(element.name, { ...headOf(element), deprecationReason, ...parts });
}

/** These are printed from the element's own properties, which a transform may have changed. */
const derivedDirectives = ["deprecated", "specifiedBy", "oneOf"];

function headOf({ description, astNode }: Documented): Partial<Declaration> {
  const applied = astNode?.directives ?? [];
  return {
    description: description ?? undefined,
    customDirectives: applied.filter(({ name }) => !derivedDirectives.includes(name.value)),
  };
}
