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
  type DirectiveLocation,
  type GraphQLFieldConfigMap,
  type GraphQLInputFieldConfigMap,
  type GraphQLInputType,
  type GraphQLNamedType,
  type GraphQLNullableType,
  type GraphQLOutputType,
  type GraphQLType,
} from "graphql";
import { memoized } from "../../common/maps";
import type { Member, TypeDeclaration, Declaration } from "../../model/declarations";
import { defaultValueOf } from "./default-value";
import { enumValueOf } from "./literals";
import type { Resolvers } from "./resolvers";

type Fields = GraphQLFieldConfigMap<unknown, unknown>;

/** Makes the graphql-js type of each declaration, once. */
export class GraphqlTypes {
  readonly named = memoized((type: TypeDeclaration) => this.make(type));
  /** Fields that federation adds to `Query`. */
  readonly extraQueryFields: Fields = {};

  constructor(private readonly resolvers: Resolvers) {}

  directive(type: TypeDeclaration): GraphQLDirective {
    return new GraphQLDirective({
      ...headOf(type),
      locations: type.definition!.locations as DirectiveLocation[],
      isRepeatable: type.definition!.repeatable,
      args: this.inputValues(type.members.values()),
    });
  }

  private make(type: TypeDeclaration): GraphQLNamedType {
    const head = headOf(type);
    const related = (): never[] => type.related.map((it) => this.named(it) as never);
    const fields = (): Fields => this.fields(type);
    switch (type.kind) {
      case "object":
        return new GraphQLObjectType({ ...head, interfaces: related, fields });
      case "interface":
      case "union": {
        const resolveType = this.resolvers.forAbstractType(type);
        return type.kind === "union"
          ? new GraphQLUnionType({ ...head, types: related, resolveType })
          : new GraphQLInterfaceType({ ...head, interfaces: related, fields, resolveType });
      }
      case "enum": {
        const values = byName(type.members.values(), (member) => ({ value: enumValueOf(member) }));
        return new GraphQLEnumType({ ...head, values });
      }
      case "input": {
        const inputs = () => this.inputValues(type.members.values());
        return new GraphQLInputObjectType({ ...head, isOneOf: type.oneOf, fields: inputs });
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
    const own = byName(type.members.values(), (member) => ({
      ...(type.kind === "object" && this.resolvers.forField(type, member)),
      type: this.wrapped(member) as GraphQLOutputType,
      args: this.inputValues(member.args),
    }));
    return type.name === "Query" ? { ...own, ...this.extraQueryFields } : own;
  }

  private inputValues(members: Iterable<Member>): GraphQLInputFieldConfigMap {
    return byName(members, (member) => ({
      type: this.wrapped(member) as GraphQLInputType,
      defaultValue: defaultValueOf(member),
    }));
  }

  /** String replaces a type that was not found, so that the build can go on to find other errors. */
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

/** Each kind of config wants its own kind of node, which is the one that its declaration has. */
type Head = Pick<Declaration, "name" | "description" | "extensions"> & { astNode: never };

function headOf({ name, description, extensions, astNode }: Declaration): Head {
  return { name, description, extensions, astNode: astNode as never };
}

/** The config of each member: what all kinds have, and what `partsOf` adds. */
function byName<Parts>(
  members: Iterable<Member>,
  partsOf: (member: Member) => Parts,
): Record<string, Parts> {
  return Object.fromEntries(
    [...members].map((member) => {
      const { name, ...head } = headOf(member);
      return [name, { deprecationReason: member.deprecationReason, ...head, ...partsOf(member) }];
    }),
  );
}
