import { GraphQLString, Kind, type FieldNode, type GraphQLLeafType } from "graphql";
import type { Shape, ShapeField } from "../../entities/plan";
import {
  declareMember,
  declareType,
  isAbstract,
  isComposite,
  memberByProperty,
  useOf,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import type { Draft } from "../draft";
import type { FieldSetSelection } from "../field-sets";
import type { Resolvers } from "./resolvers";
import type { GraphqlTypes } from "./graphql-types";

type Field = FieldSetSelection<FieldNode>;

/**
 * In `@requires`, `__typename` is an ordinary field. In a key it is skipped, since rows need not
 * have it.
 */
const typename = declareMember("__typename", {
  target: declareType("scalar", "String", { scalar: GraphQLString }),
  nullableByDepth: [false],
});

/** Turns what field sets select into the shapes that `_entities` decodes and compares by. */
export class Shapes {
  constructor(
    private readonly draft: Draft,
    private readonly types: GraphqlTypes,
    private readonly resolvers: Resolvers,
  ) {}

  /** A shape whose fields can also be read from a row. */
  ofKey(type: TypeDeclaration, selections: readonly FieldSetSelection[]): Shape {
    return this.of(type, selections, true);
  }

  of(type: TypeDeclaration, selections: readonly FieldSetSelection[], isKey = false): Shape {
    const certain = fieldsIn(
      selections,
      (condition) => condition === type || this.draft.possibleTypes(condition).includes(type),
    );
    const selected = isAbstract(type) ? fieldsIn(selections, () => true) : certain;
    const byProperty = new Map<string, { member: Member; fields: Field[] }>();
    for (const field of selected) {
      const name = field.node.name.value;
      const member =
        name === "__typename" && !isKey ? typename : (type.members.get(name) ?? field.member);
      if (!member?.target) continue;
      const id = `${member.name} ${member.property}`;
      byProperty.set(id, { member, fields: [...(byProperty.get(id)?.fields ?? []), field] });
    }
    const variants = isAbstract(type)
      ? this.draft
          .possibleTypes(type)
          .map((it) => [it.name, this.of(it, selections, isKey)] as const)
      : undefined;
    return {
      typeName: type.name,
      class: type.class,
      hasRequires(property) {
        const member = memberByProperty(type, property);
        return member && useOf(member, "requires") !== undefined;
      },
      fields: [...byProperty.values()].map(({ member, fields }) => ({
        ...this.field(type, member, fields, isKey),
        isConditional: !certain.some(({ node }) => node.name.value === member.name),
      })),
      variants: variants && new Map(variants),
    };
  }

  private field(
    type: TypeDeclaration,
    member: Member,
    fields: readonly Field[],
    isKey: boolean,
  ): Omit<ShapeField, "isConditional"> {
    const target = member.target!;
    const children = fields.flatMap((field) => field.children);
    return {
      name: member.name,
      property: member.property,
      nullableByDepth: member.nullableByDepth!,
      nodes: fields.map(({ node }) => node),
      ...(isKey && this.resolvers.forKey(type, member)),
      ...(isComposite(target)
        ? { shape: this.of(target, children, isKey) }
        : { leaf: this.types.named(target) as GraphQLLeafType }),
    };
  }
}

function fieldsIn(
  selections: readonly FieldSetSelection[],
  applies: (condition: TypeDeclaration) => boolean,
): Field[] {
  return selections.flatMap((selection) => {
    const { node, target, children } = selection;
    if (node.kind === Kind.FIELD) return selection as Field;
    return target && applies(target) ? fieldsIn(children, applies) : [];
  });
}
