import { createHash } from "node:crypto";
import {
  type FieldDefinitionNode,
  type InterfaceTypeDefinitionNode,
  Kind,
  type ObjectTypeDefinitionNode,
  print,
  type SelectionSetNode,
} from "graphql";
import type { Row } from "../common/instances";
import { parseFieldSet } from "../model/field-sets";
import { argumentsOfEach, linksOf, type SupergraphDocument } from "../supergraph/internal";
import type { FieldPart, MappedField, MappedType, SupergraphMap, TypePart } from "./protocol";

type TypeNode = ObjectTypeDefinitionNode | InterfaceTypeDefinitionNode;
type Types = ReadonlyMap<string, TypeNode>;

/** Reads from the composer's `@join__` directives which subgraph does what for each field. */
export function mapSupergraph(
  supergraph: SupergraphDocument,
  mocked: readonly string[] = [],
): SupergraphMap {
  return {
    digest: createHash("sha256").update(supergraph.sdl).digest("hex"),
    subgraphs: supergraph.subgraphs.map(({ name, url }) => ({
      name,
      // A URL may hold a password or a token.
      url: url.replace(/[?#].*/s, "").replace(/\/\/[^/]*@/, "//"),
      mocked: mocked.includes(name) || undefined,
    })),
    types: mapTypes(supergraph),
  };
}

function mapTypes({ document, subgraphs }: SupergraphDocument): MappedType[] {
  const types = new Map<string, TypeNode>();
  const roots = new Set<string>();
  for (const node of document.definitions) {
    if (node.kind === Kind.OBJECT_TYPE_DEFINITION || node.kind === Kind.INTERFACE_TYPE_DEFINITION)
      types.set(node.name.value, node);
    if (node.kind === Kind.SCHEMA_DEFINITION)
      for (const { type } of node.operationTypes) roots.add(type.name.value);
  }
  const { keyFields, providers } = indexFieldSets(types);
  const nameOf = (graph: unknown): string =>
    subgraphs.find(({ id }) => id === graph)?.name ?? String(graph);
  // The supergraph calls the directive what its subgraphs imported it as.
  const inaccessible = linksOf(document).find(({ name }) => name === "inaccessible");

  function mapElement(node: TypeNode | FieldDefinitionNode) {
    return {
      name: node.name.value,
      description: node.description?.value,
      inaccessible: argumentsOfEach(inaccessible?.directiveName ?? "inaccessible", node).length > 0,
    };
  }

  function typePart(type: TypeNode, graph: unknown): TypePart {
    const own = argumentsOfEach("join__type", type).filter((join) => join.graph === graph);
    return {
      subgraph: nameOf(graph),
      keys: own.flatMap(({ key, resolvable }) =>
        typeof key === "string" ? [{ fields: key, resolvable: resolvable !== false }] : [],
      ),
      isInterfaceObject: own.some((join) => join.isInterfaceObject === true),
    };
  }

  function mapField(type: TypeNode, field: FieldDefinitionNode): MappedField {
    const own = fieldParts(type.name.value, field);
    const added = (own.length > 0 ? [] : (type.interfaces ?? [])).flatMap(({ name }) => {
      const declared = fieldOf(types, name.value, field.name.value);
      const parts = declared ? fieldParts(name.value, declared) : [];
      return parts.map((part) => ({ ...part, through: name.value }));
    });
    return { ...mapElement(field), type: print(field.type), parts: [...own, ...added] };
  }

  function fieldParts(typeName: string, field: FieldDefinitionNode): FieldPart[] {
    const stated = argumentsOfEach("join__field", field);
    // A field without the directive is in every subgraph that has its type.
    const joins: Row[] =
      stated.length > 0
        ? stated.filter(({ graph }) => graph !== undefined)
        : graphsOf(types.get(typeName)!).map((graph) => ({ graph }));
    const resolvers = joins.filter((join) => !join.external && !join.usedOverridden);

    return joins.map((join) => {
      const place = `${String(join.graph)} ${typeName}.${field.name.value}`;
      let role: FieldPart["role"] = resolvers.length > 1 ? "shares" : "owns";
      if (keyFields.has(place)) role = "key";
      if (join.external) role = "external";
      if (join.usedOverridden) role = "overridden";
      return {
        subgraph: nameOf(join.graph),
        role,
        requires: join.requires as string | undefined,
        provides: join.provides as string | undefined,
        providedBy: join.external ? providers.get(place) : undefined,
        overrides: join.override as string | undefined,
        overrideLabel: join.overrideLabel as string | undefined,
      };
    });
  }

  return [...types].map(([name, type]) => {
    const parts = graphsOf(type).map((graph) => typePart(type, graph));
    const hasKey = parts.some(({ keys }) => keys.length > 0);
    return {
      ...mapElement(type),
      group: roots.has(name) ? "root" : hasKey ? "entity" : "value",
      isInterface: type.kind === Kind.INTERFACE_TYPE_DEFINITION,
      parts,
      fields: (type.fields ?? []).map((field) => mapField(type, field)),
    };
  });
}

/** The fields that keys name, and the fields that provide each field. Both by `GRAPH Type.field`. */
function indexFieldSets(types: Types) {
  const keyFields = new Set<string>();
  const providers = new Map<string, string[]>();
  const placesIn = (graph: unknown, parent: string, fieldSet: unknown): string[] =>
    typeof fieldSet === "string"
      ? selected(types, parent, parseFieldSet(fieldSet)).map((it) => `${String(graph)} ${it}`)
      : [];
  for (const [name, type] of types) {
    for (const { graph, key } of argumentsOfEach("join__type", type)) {
      for (const place of placesIn(graph, name, key)) keyFields.add(place);
    }
    for (const field of type.fields ?? []) {
      for (const { graph, provides } of argumentsOfEach("join__field", field)) {
        for (const place of new Set(placesIn(graph, namedType(field), provides)))
          providers.set(place, [...(providers.get(place) ?? []), `${name}.${field.name.value}`]);
      }
    }
  }
  return { keyFields, providers };
}

/** The coordinates of the fields that a field set names, at every depth. */
function selected(types: Types, parent: string, set: SelectionSetNode | undefined): string[] {
  return (set?.selections ?? []).flatMap((node) => {
    if (node.kind === Kind.FRAGMENT_SPREAD) return [];
    if (node.kind === Kind.INLINE_FRAGMENT)
      return selected(types, node.typeCondition?.name.value ?? parent, node.selectionSet);
    const field = fieldOf(types, parent, node.name.value);
    if (!field) return [];
    return [
      `${parent}.${node.name.value}`,
      ...selected(types, namedType(field), node.selectionSet),
    ];
  });
}

function graphsOf(type: TypeNode): unknown[] {
  return [...new Set(argumentsOfEach("join__type", type).map(({ graph }) => graph))];
}

function fieldOf(types: Types, type: string, name: string): FieldDefinitionNode | undefined {
  return types.get(type)?.fields?.find((field) => field.name.value === name);
}

function namedType(field: FieldDefinitionNode): string {
  return print(field.type).replace(/\W/g, "");
}
