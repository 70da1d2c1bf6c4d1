import { GraphQLString, type GraphQLLeafType } from "graphql";
import type { Shape } from "../../entities/plan";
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
import { isField, type FieldSetSelection, type SelectedField } from "../field-sets";
import type { GraphqlTypes } from "./graphql-types";
import type { Resolvers } from "./resolvers";

/** The parts of a schema that is being made. */
export interface Assembly {
  readonly draft: Draft;
  readonly types: GraphqlTypes;
  readonly resolvers: Resolvers;
}

/**
 * In `@requires`, `__typename` is an ordinary field. In a key it is skipped, since rows need not
 * have it.
 */
const typename = declareMember("__typename", {
  target: declareType("scalar", "String", { scalar: GraphQLString }),
  nullableByDepth: [false],
});

/**
 * Turns what field sets select into the shape that `_entities` decodes and compares by. The fields of
 * a key's shape can also be read from a row.
 */
export function shapeOf(
  type: TypeDeclaration,
  selections: readonly FieldSetSelection[],
  assembly: Assembly,
  isKey = false,
): Shape {
  const { possibleTypes } = assembly.draft;
  const certain = fieldsIn(selections, (it) => it === type || possibleTypes(it).includes(type));
  const selected = isAbstract(type) ? fieldsIn(selections, () => true) : certain;
  const byProperty = new Map<string, { member: Member; fields: SelectedField[] }>();
  for (const field of selected) {
    const name = field.node.name.value;
    const member =
      name === "__typename" && !isKey ? typename : (type.members.get(name) ?? field.member);
    if (!member?.target) continue;
    const id = `${member.name} ${member.property}`;
    byProperty.set(id, { member, fields: [...(byProperty.get(id)?.fields ?? []), field] });
  }
  const variantOf = (it: TypeDeclaration) =>
    [it.name, shapeOf(it, selections, assembly, isKey)] as const;
  return {
    typeName: type.name,
    class: type.class,
    hasRequires(property) {
      const member = memberByProperty(type, property);
      return member && useOf(member, "requires") !== undefined;
    },
    fields: [...byProperty.values()].map(({ member, fields }) => {
      const children = fields.flatMap((field) => field.children);
      return {
        name: member.name,
        property: member.property,
        nullableByDepth: member.nullableByDepth!,
        nodes: fields.map(({ node }) => node),
        ...(isKey && assembly.resolvers.forKey(type, member)),
        ...(isComposite(member.target!)
          ? { shape: shapeOf(member.target!, children, assembly, isKey) }
          : { leaf: assembly.types.named(member.target!) as GraphQLLeafType }),
        isConditional: !certain.some(({ node }) => node.name.value === member.name),
      };
    }),
    variants: isAbstract(type) ? new Map(possibleTypes(type).map(variantOf)) : undefined,
  };
}

function fieldsIn(
  selections: readonly FieldSetSelection[],
  applies: (condition: TypeDeclaration) => boolean,
): SelectedField[] {
  return selections.flatMap((selection) => {
    if (isField(selection)) return selection;
    const { target, children } = selection;
    return target && applies(target) ? fieldsIn(children, applies) : [];
  });
}
