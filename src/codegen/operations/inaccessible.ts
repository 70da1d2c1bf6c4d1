import {
  type ASTNode,
  buildSchema,
  type DocumentNode,
  getNamedType,
  type GraphQLNamedType,
  resolveSchemaCoordinate,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from "graphql";
import type { Supergraph } from "../../supergraph";

/**
 * The nodes that name what the supergraph has and clients do not see, with a message for each.
 * Validation would call these unknown, and send the user looking for a typo.
 */
export function findInaccessible(
  document: DocumentNode,
  { sdl, apiSchema }: Pick<Supergraph, "sdl" | "apiSchema">,
): Map<ASTNode, string> {
  const whole = buildSchema(sdl, { assumeValid: true });
  const info = new TypeInfo(whole);
  const found = new Map<ASTNode, string>();

  function check(node: ASTNode, what: string, type: GraphQLNamedType | undefined, member = "") {
    // Names such as join__Graph are the composer's own.
    if (!type || /^(join|link|core)__/.test(type.name)) return;
    if (member && !apiSchema.getType(type.name)) return;
    const coordinate = type.name + member;
    if (resolveSchemaCoordinate(apiSchema, coordinate)) return;
    found.set(
      node,
      `The ${what} ${coordinate} is inaccessible: a subgraph marks it @inaccessible, so clients ` +
        "cannot use it.",
    );
  }

  const visitor = visitWithTypeInfo(info, {
    NamedType: (node) => check(node, "type", whole.getType(node.name.value)),
    Field(node) {
      const field = info.getFieldDef();
      if (!field || field.name.startsWith("__")) return;
      const parent = info.getParentType()!;
      check(node, "field", parent, `.${field.name}`);
      if (found.has(node)) return;
      for (const argument of node.arguments ?? []) {
        const name = argument.name.value;
        if (!field.args.some((known) => known.name === name)) continue;
        check(argument, "argument", parent, `.${field.name}(${name}:)`);
      }
    },
    ObjectField(node) {
      if (!info.getInputType()) return;
      const parent = getNamedType(info.getParentInputType());
      check(node, "input field", parent, `.${node.name.value}`);
    },
    EnumValue(node) {
      if (!info.getEnumValue()) return;
      check(node, "enum value", getNamedType(info.getInputType()), `.${node.value}`);
    },
  });
  visit(document, visitor);
  return found;
}
