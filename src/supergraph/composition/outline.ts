import { type ASTNode, type DocumentNode, Kind } from "graphql";

/** A named element of an SDL document, and the offsets that it spans. */
export interface Element {
  readonly coordinate: string;
  readonly start: number;
  readonly end: number;
  /** The offset of its name, which a description may precede by many lines. */
  readonly nameAt: number;
  readonly node: ASTNode;
}

/** Every type, directive, field, argument and enum value, each before its own members. */
export function outline(document: DocumentNode): Element[] {
  return document.definitions.flatMap((node) =>
    elementsOf(node, (name) => (node.kind === Kind.DIRECTIVE_DEFINITION ? `@${name}` : name)),
  );
}

/** `Product` for `Product.name(locale:)`. */
export function typeOf(coordinate: string): string {
  return coordinate.split(/[.(]/)[0]!;
}

function elementsOf(node: ASTNode, toCoordinate: (name: string) => string): Element[] {
  if (!("name" in node) || !node.name?.loc || !node.loc) return [];
  const coordinate = toCoordinate(node.name.value);
  const members: readonly ASTNode[] =
    ("fields" in node ? node.fields : "values" in node ? node.values : undefined) ?? [];
  const parameters: readonly ASTNode[] = ("arguments" in node ? node.arguments : undefined) ?? [];
  return [
    { coordinate, start: node.loc.start, end: node.loc.end, nameAt: node.name.loc.start, node },
    ...members.flatMap((member) => elementsOf(member, (name) => `${coordinate}.${name}`)),
    ...parameters.flatMap((member) => elementsOf(member, (name) => `${coordinate}(${name}:)`)),
  ];
}
