// Look-ahead: which properties of a resolver's rows the request needs.
import { getNamedType, isAbstractType, isCompositeType, isObjectType } from "graphql";
import type { FieldNode, GraphQLNamedType, GraphQLResolveInfo, GraphQLSchema } from "graphql";
import { collectFields } from "../common/collect-fields";
import { isObject, kindOf } from "../common/instances";
import { referenceTypeOf } from "../entities/reference-info";
import { isErrorMember } from "./results";

/** What a request needs of each row. */
export interface Selection<Row = Record<string, unknown>> {
  /** With `"all"`, some code may read anything, so load the row as you would without look-ahead. */
  readonly properties: readonly (keyof Row & string)[] | "all";
  /** The properties that hold objects, such as joined rows, with what is needed of each. */
  readonly relations: Readonly<Record<string, Selection>>;
}

/** A selection that is being put together. */
export class Needs {
  isAll = false;
  readonly properties = new Set<string>();
  readonly relations = new Map<string, Needs>();

  static all(): Needs {
    return Object.assign(new Needs(), { isAll: true });
  }

  add(...others: (Needs | undefined)[]): this {
    for (const other of others) {
      this.isAll ||= other?.isAll === true;
      other?.properties.forEach((property) => this.properties.add(property));
      other?.relations.forEach((needs, property) => this.relation(property).add(needs));
    }
    return this;
  }

  relation(property: string): Needs {
    if (!this.relations.has(property)) this.relations.set(property, new Needs());
    return this.relations.get(property)!;
  }

  /** Code that may read anything of a row may read anything of its relations. */
  toSelection(isAll = this.isAll): Selection {
    const relations = [...this.relations].map(([name, it]) => [
      name,
      it.toSelection(isAll || it.isAll),
    ]);
    const properties = isAll ? "all" : Object.freeze([...this.properties]);
    return Object.freeze({ properties, relations: Object.freeze(Object.fromEntries(relations)) });
  }
}

export interface FieldNeeds {
  /** What its resolver and guards read of the row that has it. */
  readonly ofParent: Needs;
  /** What its middleware, its `match` and its cursors read of the rows that it returns. */
  readonly ofResult: Needs;
  /** The property that it returns, if that holds objects. */
  readonly relation?: string;
  readonly isConnection?: boolean;
}

/** What the build knows of who reads what. */
export interface SchemaNeeds {
  /** What is read of every row of the type, such as its keys. */
  ofType(type: string): Needs;
  ofField(type: string, field: string): FieldNeeds;
  /** What the middleware of an entity's reference resolvers reads of their rows. */
  ofReference(type: string): Needs;
  /** The properties of the type's fields that hold objects. */
  relationsOf(type: string): readonly string[];
}

const needsBySchema = new WeakMap<GraphQLSchema, SchemaNeeds>();

export function setSchemaNeeds(schema: GraphQLSchema, needs: SchemaNeeds): void {
  needsBySchema.set(schema, needs);
}

interface Cached {
  readonly model: SchemaNeeds;
  readonly nodes: readonly FieldNode[];
  readonly key: string;
  readonly selection: Selection;
}

/** It lives as long as the parsed operation does. */
const cache = new WeakMap<FieldNode, Cached[]>();
const maxCachedPerField = 8;

/**
 * What the request needs of the rows that a resolver, reference resolver or batch returns. For a
 * connection, that is its nodes. Under an interface or union, `typeName` asks about one type alone.
 */
export function selectionOf<Row = Record<string, unknown>>(
  info: GraphQLResolveInfo,
  typeName?: string,
): Selection<Row> {
  if (!isObject(info) || !Array.isArray(info.fieldNodes))
    throw new TypeError(`selectionOf takes the resolver's info, but got ${kindOf(info)}.`);
  const { schema, fieldNodes: nodes, parentType, variableValues, operation } = info;
  const model = needsBySchema.get(schema);
  // A tool has made a new schema from ours, and its resolvers may read anything.
  if (!model) return Needs.all().toSelection() as Selection<Row>;

  let key = `${parentType.name} ${referenceTypeOf(info)} ${typeName} `;
  for (const { variable } of operation.variableDefinitions ?? []) {
    const value = variableValues[variable.name.value];
    key += typeof value === "boolean" ? Number(value) : "-";
  }
  const known = cache.get(nodes[0]!) ?? [];
  let entry = known.find(
    (it) =>
      it.key === key &&
      it.model === model &&
      it.nodes.length === nodes.length &&
      it.nodes.every((node, at) => node === nodes[at]),
  );
  if (!entry) {
    const selection = new LookAhead(info, model).ofResult(typeName).toSelection();
    entry = { model, nodes, key, selection };
    cache.set(nodes[0]!, [entry, ...known].slice(0, maxCachedPerField));
  }
  return entry.selection as Selection<Row>;
}

class LookAhead {
  constructor(
    private readonly info: GraphQLResolveInfo,
    private readonly model: SchemaNeeds,
  ) {}

  ofResult(typeName: string | undefined): Needs {
    const { schema, parentType, fieldName, fieldNodes, returnType } = this.info;
    const entity = referenceTypeOf(this.info);
    const { ofResult, isConnection } = this.model.ofField(parentType.name, fieldName);
    const extra = new Needs().add(ofResult);
    if (entity !== undefined) extra.add(this.model.ofReference(entity));
    let type: GraphQLNamedType =
      entity === undefined ? getNamedType(returnType) : schema.getType(entity)!;
    let nodes = fieldNodes;
    if (isConnection && isObjectType(type)) {
      const connection = this.of(type, nodes);
      const edges = connection.relation("edges");
      extra.isAll ||= connection.relation("nodes").isAll || connection.isAll || edges.isAll;
      if (typeName === undefined) extra.add(connection.relation("nodes"), edges.relation("node"));
      const edge = getNamedType(type.getFields().edges!.type);
      nodes = [
        ...this.nodesOf(type, nodes, "nodes"),
        ...this.nodesOf(edge, this.nodesOf(type, nodes, "edges"), "node"),
      ];
      type = getNamedType(type.getFields().nodes!.type);
    }
    const only = typeName === undefined ? type : schema.getType(typeName);
    if (
      only !== type &&
      !(isAbstractType(type) && isObjectType(only) && schema.isSubType(type, only))
    )
      throw new Error(
        `selectionOf was asked about "${typeName}", which is not a type that ${parentType.name}.${fieldName} returns here.`,
      );
    return this.of(only!, nodes, extra.add(this.model.ofType(type.name)));
  }

  private of(type: GraphQLNamedType, nodes: readonly FieldNode[], needs = new Needs()): Needs {
    const { info, model } = this;
    if (!isCompositeType(type)) return needs;
    const objectTypes = isAbstractType(type) ? info.schema.getPossibleTypes(type) : [type];
    const sets = nodes.map((it) => it.selectionSet);
    // Each relation is entered once for all the types that have it, or depth would multiply the work.
    const nested = new Map<
      string,
      { field: FieldNeeds; type: GraphQLNamedType; nodes: Set<FieldNode> }
    >();
    for (const objectType of objectTypes) {
      if (isErrorMember(type, objectType)) continue;
      needs.add(model.ofType(type.name), model.ofType(objectType.name));
      for (const selected of collectFields(info, info.variableValues, objectType, sets).values()) {
        const definition = objectType.getFields()[selected[0]!.name.value];
        if (!definition) continue;
        const field = model.ofField(objectType.name, definition.name);
        needs.add(field.ofParent);
        if (field.relation !== undefined) needs.relation(field.relation).add(field.ofResult);
        else if (!field.isConnection) continue;
        const target = getNamedType(definition.type);
        const id = `${field.relation} ${target.name}`;
        if (!nested.has(id)) nested.set(id, { field, type: target, nodes: new Set() });
        for (const node of selected) nested.get(id)!.nodes.add(node);
      }
    }
    for (const { field, type: target, nodes: selected } of nested.values()) {
      const own = field.relation === undefined ? new Needs() : needs.relation(field.relation);
      const inner = this.of(target, [...selected], own);
      // A field that was added to a connection can read the connection's parent.
      if (field.isConnection)
        needs.isAll ||=
          inner.isAll || inner.relations.has("parent") || inner.properties.has("parent");
    }
    for (const { name } of needs.isAll ? objectTypes : [])
      for (const property of model.relationsOf(name)) needs.relation(property);
    return needs;
  }

  private nodesOf(type: GraphQLNamedType, nodes: readonly FieldNode[], name: string): FieldNode[] {
    const sets = nodes.map((it) => it.selectionSet);
    const fields = isObjectType(type)
      ? collectFields(this.info, this.info.variableValues, type, sets).values()
      : [];
    return [...fields].flat().filter((it) => it.name.value === name);
  }
}
