import {
  getNamedType,
  isEnumType,
  print,
  printType,
  specifiedDirectives,
  specifiedScalarTypes,
  visit,
  type ASTNode,
  type ConstDirectiveNode,
} from "graphql";
import { rootTypeNames, useOf, type TypeDeclaration } from "../../model/declarations";
import { directiveSpecs, type DirectiveName } from "../../model/directives";
import { definitionOf, directivesInUse, isLinked, schemaDirectiveNodes } from "../assemble/links";
import { descriptionNode } from "../assemble/literals";
import type { Draft } from "../draft";

/** The same text on every run: directives, the root types, then the other types by name. */
export function printSdl(draft: Draft): string {
  const isPrinted = (node: ConstDirectiveNode): boolean => isKnownDirective(node.name.value, draft);
  const hasLocalDirectives = draft.elements.some(
    ({ element }) => !element.customDirectives.every(isPrinted),
  );
  const forComposition = (node: ASTNode): ASTNode =>
    hasLocalDirectives
      ? visit(node, { Directive: (it) => (isPrinted(it as ConstDirectiveNode) ? undefined : null) })
      : node;

  const types = [...draft.types.values()]
    .filter((type) => !specifiedScalarTypes.includes(type.scalar!))
    .sort((a, b) => rank(a) - rank(b) || (a.name < b.name ? -1 : 1));
  const blocks = [
    printSchemaHead(draft, schemaDirectiveNodes(draft).filter(isPrinted)),
    ...directivesInUse(draft)
      .filter((name) => !directiveSpecs[name].since && !draft.types.has(`@${name}`))
      .flatMap(printDefinition),
    // Apollo's composer does not know this built-in directive.
    types.some((type) => type.oneOf) && !draft.types.has("@oneOf")
      ? "directive @oneOf on INPUT_OBJECT"
      : "",
    ...types.map((type) => printDeclaration(type, forComposition(type.astNode!))),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

/**
 * type-graphql lets `@Directive` name one that is defined nowhere, for a schema transform to find.
 * It stays on the schema's nodes, but no composer would accept it in the SDL.
 */
export function isKnownDirective(name: string, { types, config }: Draft): boolean {
  const isStandard = name === "link" || specifiedDirectives.some((it) => it.name === name);
  return (
    isStandard ||
    config.sdlNames.read(name) !== undefined ||
    types.has(`@${name}`) ||
    isLinked(name, config.links)
  );
}

function printDeclaration(type: TypeDeclaration, node: ASTNode): string {
  return useOf(type, "extendKeyword") ? `extend ${print(node)}` : print(node);
}

function rank({ kind, name }: TypeDeclaration): number {
  if (kind === "directive") return -1;
  return rootTypeNames.includes(name) ? rootTypeNames.indexOf(name) : rootTypeNames.length;
}

function printSchemaHead(
  { schemaDefinition, types }: Draft,
  directives: ConstDirectiveNode[],
): string {
  const lines = directives.map((directive) => `\n  ${print(directive)}`).join("");
  const description = descriptionNode(schemaDefinition.description);
  const roots = rootTypeNames
    .filter((name) => types.has(name))
    .map((name) => `  ${name.toLowerCase()}: ${name}\n`);
  // Only a definition can have a description, and it has to list the root types.
  if (description && roots.length > 0)
    return `${print(description)}\nschema${lines}\n{\n${roots.join("")}}`;
  return lines && `extend schema${lines}`;
}

/** Directives that are not federation's have no link to stand for their definitions. */
function printDefinition(name: DirectiveName): string[] {
  const { args, locations } = definitionOf(name);
  const signature = args.map((arg) => `${arg.name}: ${String(arg.type)}`).join(", ");
  const enums = args.map((arg) => getNamedType(arg.type)).filter(isEnumType);
  return [`directive @${name}(${signature}) on ${locations.join(" | ")}`, ...enums.map(printType)];
}
