// Declarations as GraphQL's syntax tree. The SDL is printed from it, and the schema carries it as
// `astNode`, which is where tools look for applied directives.
import {
  DEFAULT_DEPRECATION_REASON,
  Kind,
  astFromValue,
  type ConstDirectiveNode,
  type ConstValueNode,
  type DirectiveDefinitionNode,
  type EnumValueDefinitionNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  type ListTypeNode,
  type NamedTypeNode,
  type TypeDefinitionNode,
  type TypeNode,
} from "graphql";
import { nameNode } from "../../common/name-node";
import type { DirectiveUse, Declaration, Member, TypeDeclaration } from "../../model/declarations";
import { directiveSpecs } from "../../model/directives";
import { descriptionNode, literalOf, untypedLiteral } from "./literals";

/** Gives the type, its members and their arguments their `astNode`. */
export function addAstNodes(type: TypeDeclaration): void {
  type.astNode = definitionNode(type);
}

function definitionNode(type: TypeDeclaration): TypeDefinitionNode | DirectiveDefinitionNode {
  const members = [...type.members.values()];
  const head = headOf(type);
  const related = type.related.map(({ name }) => namedType(name));
  switch (type.kind) {
    case "object":
    case "interface": {
      const kind =
        type.kind === "object" ? Kind.OBJECT_TYPE_DEFINITION : Kind.INTERFACE_TYPE_DEFINITION;
      return { kind, ...head, interfaces: related, fields: members.map(fieldNode) };
    }
    case "union":
      return { kind: Kind.UNION_TYPE_DEFINITION, ...head, types: related };
    case "enum":
      return { kind: Kind.ENUM_TYPE_DEFINITION, ...head, values: members.map(enumValueNode) };
    case "input":
      if (type.oneOf) head.directives.push(directiveNode("oneOf"));
      return { kind: Kind.INPUT_OBJECT_TYPE_DEFINITION, ...head, fields: members.map(inputNode) };
    case "scalar": {
      const url = type.scalar?.specifiedByURL;
      if (url) head.directives.push(directiveNode("specifiedBy", { url: untypedLiteral(url) }));
      return { kind: Kind.SCALAR_TYPE_DEFINITION, ...head };
    }
    case "directive":
      return {
        kind: Kind.DIRECTIVE_DEFINITION,
        name: head.name,
        description: head.description,
        arguments: members.map(inputNode),
        repeatable: type.definition?.repeatable ?? false,
        locations: type.definition?.locations.map(nameNode) ?? [],
      };
  }
}

function fieldNode(member: Member): FieldDefinitionNode {
  const parts = { type: typeNode(member), arguments: member.args.map(inputNode) };
  return (member.astNode = { kind: Kind.FIELD_DEFINITION, ...headOf(member), ...parts });
}

function inputNode(member: Member): InputValueDefinitionNode {
  const parts = { type: typeNode(member), defaultValue: defaultNode(member) };
  return (member.astNode = { kind: Kind.INPUT_VALUE_DEFINITION, ...headOf(member), ...parts });
}

function enumValueNode(member: Member): EnumValueDefinitionNode {
  return (member.astNode = { kind: Kind.ENUM_VALUE_DEFINITION, ...headOf(member) });
}

export function defaultNode(member: Member): ConstValueNode | undefined {
  try {
    return member.value === undefined ? undefined : literalOf(member.value, member);
  } catch {
    return undefined; // A rule reports it.
  }
}

function headOf(
  element: Declaration & Pick<Member, "deprecationReason">,
): Pick<FieldDefinitionNode, "name" | "description"> & { directives: ConstDirectiveNode[] } {
  const { name, description, deprecationReason: reason } = element;
  const directives = directiveNodes(element);
  if (reason !== undefined && !directives.some((it) => it.name.value === "deprecated")) {
    const args =
      reason === DEFAULT_DEPRECATION_REASON ? undefined : { reason: untypedLiteral(reason) };
    directives.push(directiveNode("deprecated", args));
  }
  return { name: nameNode(name), description: descriptionNode(description), directives };
}

function namedType(name: string): NamedTypeNode {
  return { kind: Kind.NAMED_TYPE, name: nameNode(name) };
}

function typeNode(member: Member, level = 0): TypeNode {
  const { nullableByDepth = [true], target } = member;
  const type: NamedTypeNode | ListTypeNode =
    level < nullableByDepth.length - 1
      ? { kind: Kind.LIST_TYPE, type: typeNode(member, level + 1) }
      : namedType(target?.name ?? "String");
  return nullableByDepth[level] ? type : { kind: Kind.NON_NULL_TYPE, type };
}

export function directiveNodes(element: Declaration): ConstDirectiveNode[] {
  const printed = element.directives.filter((use) => use.printedAs !== undefined);
  return [...printed.map(useNode), ...element.customDirectives];
}

function useNode({ name, args, printedAs }: DirectiveUse): ConstDirectiveNode {
  const definitions = directiveSpecs[name].args ?? {};
  const literals = Object.entries(args).map(
    ([arg, value]) => [arg, astFromValue(value, definitions[arg]!.type) as ConstValueNode] as const,
  );
  return directiveNode(printedAs!, Object.fromEntries(literals));
}

export function directiveNode(
  name: string,
  args: Record<string, ConstValueNode> = {},
): ConstDirectiveNode {
  const nodes = Object.entries(args).map(
    ([arg, value]) => ({ kind: Kind.ARGUMENT, name: nameNode(arg), value }) as const,
  );
  return { kind: Kind.DIRECTIVE, name: nameNode(name), arguments: nodes };
}
