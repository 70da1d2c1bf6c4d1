// Prints GraphQL types and values as TypeScript: type thunks, annotations and defaults.
import { Kind, valueFromASTUntyped, type ConstValueNode } from "graphql";
import type { ImportedElement, ImportedField, TypeReference } from "../model";
import { isRoot, type ModuleScope } from "./scope";
import { list, literal, object, multilineString, quoted, type Properties } from "./syntax";

const primitives = new Map([
  ["ID", "string"],
  ["String", "string"],
  ["Int", "number"],
  ["Float", "number"],
  ["Boolean", "boolean"],
]);

export function typeThunk({ name, nullableByDepth }: TypeReference, scope: ModuleScope): string {
  const named = primitives.has(name) ? scope.use(name) : scope.identifier(name);
  const depth = nullableByDepth.length - 1;
  return `() => ${"[".repeat(depth)}${named}${"]".repeat(depth)}`;
}

/** type-graphql has no way to say that the inner levels of a nested list differ. */
export function hasMixedItems({ nullableByDepth }: TypeReference): boolean {
  return new Set(nullableByDepth.slice(1)).size > 1;
}

/** The options that fields and arguments share, in decorators and in descriptors. */
export function valueOptions(field: ImportedField, scope: ModuleScope): Properties {
  const { type, defaultValue } = field;
  const [outer, items] = type.nullableByDepth;
  const nullable = items ? (outer ? "itemsAndList" : "items") : outer || undefined;
  return {
    nullable: nullable === undefined || hasMixedItems(type) ? undefined : literal(nullable),
    defaultValue: defaultValue && valueCode(defaultValue, type.name, scope),
    ...documentation(field),
  };
}

export function documentation(element: Partial<ImportedElement>): Properties {
  return {
    description: multilineString(element.description),
    deprecationReason: multilineString(element.deprecationReason),
  };
}

export function typeScriptType(
  { name, nullableByDepth }: TypeReference,
  scope: ModuleScope,
  item = itemType(name, scope),
): string {
  return nullableByDepth.reduceRight((inner, nullable, level) => {
    const type =
      level === nullableByDepth.length - 1
        ? inner
        : inner.endsWith("null")
          ? `(${inner})[]`
          : `${inner}[]`;
    return nullable && type !== "unknown" ? `${type} | null` : type;
  }, item);
}

/** The type of a decorated member, which `emitDecoratorMetadata` reads as the class is defined. */
export function annotation(type: TypeReference, scope: ModuleScope): string {
  const { name, nullableByDepth } = type;
  const isForwardReference =
    nullableByDepth.length === 1 && isClass(name, scope) && !scope.declared.has(name);
  return isForwardReference ? hiddenAnnotation(type, scope) : typeScriptType(type, scope);
}

/** An annotation that `emitDecoratorMetadata` does not evaluate. */
export function hiddenAnnotation(type: TypeReference, scope: ModuleScope): string {
  return typeScriptType(type, scope, `${scope.use("Ref")}<${itemType(type.name, scope)}>`);
}

function isClass(typeName: string, scope: ModuleScope): boolean {
  const kind = scope.subgraph.types.get(typeName)?.kind;
  return (kind === "object" || kind === "interface" || kind === "input") && !isRoot(typeName);
}

export function itemType(name: string, scope: ModuleScope): string {
  if (isRoot(name)) return "object";
  if (scope.subgraph.types.get(name)?.kind === "scalar") return "unknown";
  return primitives.get(name) ?? scope.identifier(name);
}

/** A literal as resolvers would get it: enum members, and input fields under their properties. */
function valueCode(node: ConstValueNode, typeName: string, scope: ModuleScope): string {
  const type = scope.subgraph.types.get(typeName);
  if (node.kind === Kind.LIST) return list(node.values.map((it) => valueCode(it, typeName, scope)));
  if (node.kind === Kind.INT && typeName === "ID") return quoted(node.value);
  if (type?.kind === "enum" && (node.kind === Kind.ENUM || node.kind === Kind.STRING))
    return `${scope.identifier(typeName)}.${node.value}`;
  if (type?.kind !== "input" || node.kind !== Kind.OBJECT)
    return literal(valueFromASTUntyped(node));
  const entries = node.fields.map(({ name, value }) => {
    const field = type.fields.find((it) => it.name === name.value)!;
    return [scope.property(field.name), valueCode(value, field.type.name, scope)] as const;
  });
  return object(Object.fromEntries(entries));
}
