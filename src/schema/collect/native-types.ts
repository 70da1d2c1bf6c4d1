// Reads types and directives that were made with graphql-js itself into declarations: those that the
// user gives to a build, and a whole schema that `transformSchema` returns.
import {
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isScalarType,
  isLeafType,
  isUnionType,
  isInterfaceType,
  type GraphQLDirective,
  type GraphQLInputField,
  type GraphQLType,
  type ConstDirectiveNode,
  type GraphQLNamedType,
  type GraphQLField,
} from "graphql";
import {
  declareMember,
  declareType,
  membersByName,
  type Member,
  type TypeDeclaration,
  type TypeKind,
} from "../../model/declarations";

interface Documented {
  readonly description?: string | null;
  readonly deprecationReason?: string | null;
  readonly extensions: Readonly<Record<string, unknown>>;
  readonly astNode?: { readonly directives?: readonly ConstDirectiveNode[] } | null;
}

/** Object types, interfaces and unions can only be declared by classes and descriptors. */
export function readGivenType(source: unknown): TypeDeclaration | undefined {
  return isLeafType(source) || isInputObjectType(source) ? readNativeType(source) : undefined;
}

export function readNativeType(source: GraphQLNamedType): TypeDeclaration {
  const declare = (kind: TypeKind, parts: Partial<TypeDeclaration>): TypeDeclaration =>
    declareType(kind, source.name, { ...headOf(source), ...parts });
  if (isScalarType(source)) return declare("scalar", { scalar: source });
  if (isUnionType(source)) return declare("union", { relatedTypes: [() => source.getTypes()] });
  if (isEnumType(source)) {
    const values = source
      .getValues()
      .map((it) => declareMember(it.name, { ...headOf(it), value: it.value }));
    return declare("enum", { members: membersByName(values) });
  }
  const members = membersByName(Object.values(source.getFields()).map(readMember));
  if (isInputObjectType(source)) return declare("input", { members, oneOf: source.isOneOf });
  const relatedTypes = [() => source.getInterfaces()];
  return declare(isInterfaceType(source) ? "interface" : "object", { members, relatedTypes });
}

export function readNativeDirective(source: GraphQLDirective): TypeDeclaration {
  return declareType("directive", source.name, {
    ...headOf({ ...source, astNode: undefined }),
    coordinate: `@${source.name}`,
    members: membersByName(source.args.map(readMember)),
    definition: { locations: source.locations, repeatable: source.isRepeatable },
  });
}

function readMember(source: GraphQLField<unknown, unknown> | GraphQLInputField): Member {
  const nullable: boolean[] = [];
  const reference = (type: GraphQLType): unknown => {
    nullable.push(!isNonNullType(type));
    const inner = getNullableType(type);
    return isListType(inner) ? [reference(inner.ofType)] : inner;
  };
  const type = reference(source.type);
  return declareMember(source.name, {
    ...headOf(source),
    type: () => type,
    nullable,
    ...("args" in source ? { args: source.args.map(readMember) } : { value: source.defaultValue }),
  });
}

/** These are printed from the element's own properties, which a transform may have changed. */
const derivedDirectives = ["deprecated", "specifiedBy", "oneOf"];

function headOf({
  description,
  deprecationReason,
  extensions,
  astNode,
}: Documented): Partial<Member> {
  const applied = astNode?.directives ?? [];
  return {
    description: description ?? undefined,
    deprecationReason: deprecationReason ?? undefined,
    extensions,
    customDirectives: applied.filter(({ name }) => !derivedDirectives.includes(name.value)),
  };
}
