import {
  GraphQLDirective,
  GraphQLEnumType,
  GraphQLInputObjectType,
  GraphQLInterfaceType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLString,
  GraphQLUnionType,
  specifiedScalarTypes,
  type DirectiveDefinitionNode,
  type DirectiveLocation,
  type EnumTypeDefinitionNode,
  type FieldDefinitionNode,
  type GraphQLFieldConfig,
  type GraphQLFieldConfigMap,
  type GraphQLInputFieldConfigMap,
  type GraphQLInputType,
  type GraphQLNamedType,
  type GraphQLNullableType,
  type GraphQLOutputType,
  type GraphQLType,
  type InputObjectTypeDefinitionNode,
  type InputValueDefinitionNode,
  type ObjectTypeDefinitionNode,
} from "graphql";
import type { Member, TypeDeclaration } from "../../model/declarations";
import type { Resolvers } from "./resolvers";
import { defaultValueOf } from "./default-value";
import { enumValueOf } from "./literals";
import type { DefinitionNode } from "./nodes";

type Fields = GraphQLFieldConfigMap<unknown, unknown>;

/** Makes the graphql-js type of each declaration, once. */
export class GraphqlTypes {
  private readonly made = new Map<TypeDeclaration, GraphQLNamedType>();
  /** Fields that federation adds to `Query`. */
  readonly extraQueryFields: Fields = {};

  constructor(
    private readonly nodes: ReadonlyMap<TypeDeclaration, DefinitionNode>,
    private readonly resolvers: Resolvers,
  ) {}

  named(type: TypeDeclaration): GraphQLNamedType {
    if (!this.made.has(type)) this.made.set(type, this.make(type));
    return this.made.get(type)!;
  }

  directive(type: TypeDeclaration): GraphQLDirective {
    const astNode = this.nodes.get(type) as DirectiveDefinitionNode;
    return new GraphQLDirective({
      ...this.head(type),
      locations: type.definition!.locations as DirectiveLocation[],
      isRepeatable: astNode.repeatable,
      args: this.inputValues([...type.members.values()], astNode.arguments),
    });
  }

  private head(
    type: TypeDeclaration,
  ): Pick<TypeDeclaration, "name" | "description" | "extensions"> & { astNode: never } {
    const { name, description, extensions } = type;
    return { name, description, extensions, astNode: this.nodes.get(type) as never };
  }

  private make(type: TypeDeclaration): GraphQLNamedType {
    const head = this.head(type);
    const members = [...type.members.values()];
    const related = (): never[] => type.related.map((it) => this.named(it) as never);
    const fields = (): Fields => ({
      ...this.fields(type),
      ...(type.name === "Query" && this.extraQueryFields),
    });
    switch (type.kind) {
      case "object":
        return new GraphQLObjectType({ ...head, interfaces: related, fields });
      case "interface":
        return new GraphQLInterfaceType({
          ...head,
          interfaces: related,
          fields,
          resolveType: this.resolvers.forAbstractType(type),
        });
      case "union":
        return new GraphQLUnionType({
          ...head,
          types: related,
          resolveType: this.resolvers.forAbstractType(type),
        });
      case "enum": {
        const nodes = (head.astNode as EnumTypeDefinitionNode).values;
        const values = byName(members, (member, index) => ({
          ...documentationOf(member),
          value: enumValueOf(member),
          astNode: nodes?.[index],
        }));
        return new GraphQLEnumType({ ...head, values });
      }
      case "input": {
        const nodes = (head.astNode as InputObjectTypeDefinitionNode).fields;
        return new GraphQLInputObjectType({
          ...head,
          isOneOf: type.oneOf,
          fields: () => this.inputValues(members, nodes),
        });
      }
      default: {
        // Other subgraphs may share the user's scalar, so changes go on a copy.
        const scalar = type.scalar!;
        const isUnchanged =
          type.annotations.length === 0 &&
          type.name === scalar.name &&
          type.description === (scalar.description ?? undefined);
        return isUnchanged || specifiedScalarTypes.includes(scalar)
          ? scalar
          : new GraphQLScalarType({ ...scalar.toConfig(), ...head });
      }
    }
  }

  private fields(type: TypeDeclaration): Fields {
    const nodes = (this.nodes.get(type) as ObjectTypeDefinitionNode | undefined)?.fields;
    return byName([...type.members.values()], (member, index) =>
      this.field(type, member, nodes![index]!),
    );
  }

  private field(
    type: TypeDeclaration,
    member: Member,
    astNode: FieldDefinitionNode,
  ): GraphQLFieldConfig<unknown, unknown> {
    return {
      ...documentationOf(member),
      ...(type.kind === "object" && this.resolvers.forField(type, member)),
      type: this.wrapped(member) as GraphQLOutputType,
      args: this.inputValues(member.args, astNode.arguments),
      astNode,
    };
  }

  private inputValues(
    members: readonly Member[],
    nodes: readonly InputValueDefinitionNode[] | undefined,
  ): GraphQLInputFieldConfigMap {
    return byName(members, (member, index) => ({
      ...documentationOf(member),
      type: this.wrapped(member) as GraphQLInputType,
      defaultValue: defaultValueOf(member),
      astNode: nodes?.[index],
    }));
  }

  /**
   * String replaces a type that was not found, so that the build can go on to find other errors.
   */
  private wrapped({ target, nullableByDepth = [true] }: Member): GraphQLType {
    return nullableByDepth.reduceRight<GraphQLType>(
      (inner, nullable, level) => {
        const type = level < nullableByDepth.length - 1 ? new GraphQLList(inner) : inner;
        return nullable ? type : new GraphQLNonNull(type as GraphQLNullableType);
      },
      target ? this.named(target) : GraphQLString,
    );
  }
}

function documentationOf({
  description,
  deprecationReason,
  extensions,
}: Member): Pick<Member, "description" | "deprecationReason" | "extensions"> {
  return { description, deprecationReason, extensions };
}

function byName<Config>(
  members: readonly Member[],
  make: (member: Member, index: number) => Config,
): Record<string, Config> {
  return Object.fromEntries(members.map((member, index) => [member.name, make(member, index)]));
}
