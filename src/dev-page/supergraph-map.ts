import { createHash } from "node:crypto";
import {
  type DocumentNode,
  type FieldDefinitionNode,
  type InterfaceTypeDefinitionNode,
  Kind,
  type ObjectTypeDefinitionNode,
  print,
  type SelectionSetNode,
} from "graphql";
import { parseFieldSet } from "../model/field-sets";
import { argumentsOfEach, type SupergraphDocument } from "../supergraph/internal";
import type { FieldPart, MappedField, MappedType, SupergraphMap, TypePart } from "./protocol";

type TypeNode = ObjectTypeDefinitionNode | InterfaceTypeDefinitionNode;

/** Reads from the composer's `@join__` directives which subgraph does what for each field. */
export function mapSupergraph(supergraph: SupergraphDocument): SupergraphMap {
  return {
    digest: createHash("sha256").update(supergraph.sdl).digest("hex"),
    // A URL may hold a password or a token.
    subgraphs: supergraph.subgraphs.map(({ name, url }) => ({
      name,
      url: url.replace(/[?#].*/s, "").replace(/\/\/[^/]*@/, "//"),
    })),
    types: new Joins(supergraph).mapTypes(),
  };
}

class Joins {
  private readonly types = new Map<string, TypeNode>();
  private readonly subgraphNames: ReadonlyMap<unknown, string>;
  private readonly roots: ReadonlySet<string>;
  private readonly inaccessible: string;
  /** By `subgraph Type.field`. */
  private readonly keyFields = new Set<string>();
  private readonly providers = new Map<string, string[]>();

  constructor({ document, subgraphs }: SupergraphDocument) {
    this.subgraphNames = new Map(subgraphs.map(({ id, name }) => [id, name]));
    this.roots = rootNames(document);
    this.inaccessible = nameOfInaccessible(document);
    for (const node of document.definitions) {
      if (node.kind === Kind.OBJECT_TYPE_DEFINITION || node.kind === Kind.INTERFACE_TYPE_DEFINITION)
        this.types.set(node.name.value, node);
    }
    for (const type of this.types.values()) this.indexFieldSets(type);
  }

  mapTypes(): MappedType[] {
    return [...this.types.values()].map((type) => {
      const name = type.name.value;
      const parts = this.typeParts(type);
      const hasKey = parts.some(({ keys }) => keys.length > 0);
      return {
        name,
        group: this.roots.has(name) ? "root" : hasKey ? "entity" : "value",
        isInterface: type.kind === Kind.INTERFACE_TYPE_DEFINITION,
        description: type.description?.value,
        inaccessible: argumentsOfEach(this.inaccessible, type).length > 0,
        parts,
        fields: (type.fields ?? []).map((field) => this.mapField(type, field)),
      };
    });
  }

  private indexFieldSets(type: TypeNode): void {
    for (const { graph, key } of argumentsOfEach("join__type", type)) {
      for (const coordinate of this.selected(type.name.value, key)) {
        this.keyFields.add(`${this.nameOf(graph)} ${coordinate}`);
      }
    }
    for (const field of type.fields ?? []) {
      for (const { graph, provides } of argumentsOfEach("join__field", field)) {
        for (const coordinate of new Set(this.selected(namedType(field), provides))) {
          const place = `${this.nameOf(graph)} ${coordinate}`;
          const provider = `${type.name.value}.${field.name.value}`;
          this.providers.set(place, [...(this.providers.get(place) ?? []), provider]);
        }
      }
    }
  }

  /** The coordinates of the fields that a field set names, at every depth. */
  private selected(typeName: string, fieldSet: unknown): string[] {
    if (typeof fieldSet !== "string") return [];
    const walk = (parent: string, set: SelectionSetNode | undefined): string[] =>
      (set?.selections ?? []).flatMap((node) => {
        if (node.kind === Kind.FRAGMENT_SPREAD) return [];
        if (node.kind === Kind.INLINE_FRAGMENT) {
          return walk(node.typeCondition?.name.value ?? parent, node.selectionSet);
        }
        const field = this.fieldOf(parent, node.name.value);
        if (!field) return [];
        return [`${parent}.${node.name.value}`, ...walk(namedType(field), node.selectionSet)];
      });
    return walk(typeName, parseFieldSet(fieldSet));
  }

  private typeParts(type: TypeNode): TypePart[] {
    const joins = argumentsOfEach("join__type", type);
    return [...new Set(joins.map(({ graph }) => graph))].map((graph) => {
      const own = joins.filter((join) => join.graph === graph);
      return {
        subgraph: this.nameOf(graph),
        keys: own.flatMap(({ key, resolvable }) =>
          typeof key === "string" ? [{ fields: key, resolvable: resolvable !== false }] : [],
        ),
        isInterfaceObject: own.some((join) => join.isInterfaceObject === true),
      };
    });
  }

  private mapField(type: TypeNode, field: FieldDefinitionNode): MappedField {
    const own = this.fieldParts(type, field);
    return {
      name: field.name.value,
      type: print(field.type),
      description: field.description?.value,
      inaccessible: argumentsOfEach(this.inaccessible, field).length > 0,
      parts: own.length > 0 ? own : this.partsThroughInterfaces(type, field.name.value),
    };
  }

  private fieldParts(type: TypeNode, field: FieldDefinitionNode): FieldPart[] {
    const stated = argumentsOfEach("join__field", field);
    // A field without the directive is in every subgraph that has its type.
    const graphs = new Set(argumentsOfEach("join__type", type).map(({ graph }) => graph));
    const joins: Record<string, unknown>[] =
      stated.length > 0
        ? stated.filter(({ graph }) => graph !== undefined)
        : [...graphs].map((graph) => ({ graph }));
    const resolvers = joins.filter((join) => !join.external && !join.usedOverridden);

    return joins.map((join) => {
      const subgraph = this.nameOf(join.graph);
      const place = `${subgraph} ${type.name.value}.${field.name.value}`;
      let role: FieldPart["role"] = resolvers.length > 1 ? "shares" : "owns";
      if (this.keyFields.has(place)) role = "key";
      if (join.external) role = "external";
      if (join.usedOverridden) role = "overridden";
      return {
        subgraph,
        role,
        requires: join.requires as string | undefined,
        provides: join.provides as string | undefined,
        providedBy: join.external ? this.providers.get(place) : undefined,
        overrides: join.override as string | undefined,
        overrideLabel: join.overrideLabel as string | undefined,
      };
    });
  }

  private partsThroughInterfaces(type: TypeNode, name: string): FieldPart[] {
    return (type.interfaces ?? []).flatMap(({ name: { value: through } }) => {
      const [owner, field] = [this.types.get(through), this.fieldOf(through, name)];
      if (!owner || !field) return [];
      return this.fieldParts(owner, field).map((part) => ({ ...part, through }));
    });
  }

  private fieldOf(type: string, name: string): FieldDefinitionNode | undefined {
    return this.types.get(type)?.fields?.find((field) => field.name.value === name);
  }

  private nameOf(graph: unknown): string {
    return this.subgraphNames.get(graph) ?? String(graph);
  }
}

function namedType(field: FieldDefinitionNode): string {
  return print(field.type).replace(/[[\]!]/g, "");
}

function rootNames({ definitions }: DocumentNode): Set<string> {
  const schema = definitions.find((node) => node.kind === Kind.SCHEMA_DEFINITION);
  return new Set(schema?.operationTypes.map(({ type }) => type.name.value));
}

/** The supergraph calls the directive what its subgraphs imported it as. */
function nameOfInaccessible({ definitions }: DocumentNode): string {
  const schema = definitions.find((node) => node.kind === Kind.SCHEMA_DEFINITION) ?? {};
  const link = argumentsOfEach("link", schema).find(({ url }) => /\/inaccessible\//.test(`${url}`));
  const [imported] = (link?.import ?? []) as { as?: string }[];
  return imported?.as?.slice(1) ?? (link?.as as string | undefined) ?? "inaccessible";
}
