// What a connection knows of the properties that it sorts and filters by.
import { memberByProperty, type Member, type TypeDeclaration } from "../model/declarations";
import type { ColumnKind, ConnectionConfig } from "../model/relations";

export interface Column {
  readonly property: string;
  readonly kind: ColumnKind;
  readonly nullable: boolean;
  /** It is a nullable field, so a row that lacks it has null. */
  readonly mayBeMissing: boolean;
}

const kindsByScalar: readonly [RegExp, ColumnKind][] = [
  [/^Int$/, "int"],
  [/^Float$/, "float"],
  [/^String$/, "string"],
  [/^UUID$/, "uuid"],
  [/^(BigInt|Long|\w*Decimal)$/, "decimal"],
  [/^(Local)?Date(Time(ISO)?)?$/, "date"],
];

export function kindOfType(type: TypeDeclaration | undefined): ColumnKind {
  const name = type?.kind === "scalar" ? type.name : "";
  return kindsByScalar.find(([pattern]) => pattern.test(name))?.[1] ?? "other";
}

/** A filter names a field by its property. A field with a foreign key stands for that key. */
export function filteredProperty({ property, foreignKey }: Member): string {
  return typeof foreignKey?.properties === "string" ? foreignKey.properties : property;
}

export function columnOf(
  { cursor }: ConnectionConfig,
  node: TypeDeclaration | undefined,
  property: string,
  member = node && memberByProperty(node, property),
): Column {
  const isInCursor = Object.hasOwn(cursor, property);
  const kind = isInCursor ? cursor[property]! : kindOfType(member?.target);
  const nullable = !isInCursor && (member?.nullableByDepth?.[0] ?? true);
  return { property, kind, nullable, mayBeMissing: nullable && !!member };
}
