// Reads types and directives that were made with graphql-js itself into declarations.
import {
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isScalarType,
  type GraphQLArgument,
  type GraphQLDirective,
  type GraphQLInputField,
  type GraphQLType,
} from "graphql";
import {
  declareMember,
  declareType,
  membersByName,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";

export function readNativeType(source: unknown): TypeDeclaration | undefined {
  if (isScalarType(source))
    return declareType("scalar", source.name, { ...documentationOf(source), scalar: source });
  if (isEnumType(source)) {
    const values = source
      .getValues()
      .map((value) => declareMember(value.name, { ...documentationOf(value), value: value.value }));
    return declareType("enum", source.name, {
      ...documentationOf(source),
      members: membersByName(values),
    });
  }
  if (!isInputObjectType(source)) return undefined;
  const members = membersByName(Object.values(source.getFields()).map(readInputValue));
  return declareType("input", source.name, {
    ...documentationOf(source),
    members,
    oneOf: source.isOneOf,
  });
}

export function readNativeDirective(source: GraphQLDirective): TypeDeclaration {
  return declareType("directive", source.name, {
    ...documentationOf(source),
    members: membersByName(source.args.map(readInputValue)),
    definition: { locations: source.locations, repeatable: source.isRepeatable },
  });
}

function readInputValue(source: GraphQLArgument | GraphQLInputField): Member {
  const nullable: boolean[] = [];
  const reference = (type: GraphQLType): unknown => {
    nullable.push(!isNonNullType(type));
    const inner = getNullableType(type);
    return isListType(inner) ? [reference(inner.ofType)] : inner;
  };
  const type = reference(source.type);
  return declareMember(source.name, {
    ...documentationOf(source),
    type: () => type,
    nullable,
    value: source.defaultValue,
  });
}

function documentationOf(source: {
  description?: string | null;
  deprecationReason?: string | null;
  extensions: Readonly<Record<string, unknown>>;
}): Pick<Member, "description" | "deprecationReason" | "extensions"> {
  const { description, deprecationReason, extensions } = source;
  return {
    description: description ?? undefined,
    deprecationReason: deprecationReason ?? undefined,
    extensions,
  };
}
