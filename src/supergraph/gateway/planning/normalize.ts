// Turns a client's operation into the shape of its response, and a plain selection for the planner:
// no named fragments, conditions, arguments or directives, and nothing that the caller may not see.
import {
  type DocumentNode,
  type FragmentDefinitionNode,
  getNamedType,
  type GraphQLAbstractType,
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLObjectType,
  isCompositeType,
  isInterfaceType,
  isObjectType,
  isUnionType,
  Kind,
  type OperationDefinitionNode,
  OperationTypeNode,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
} from "graphql";
import { getOrAdd } from "../../../common/maps";
import { validationError } from "../errors";
import { type ConditionalField, type ConditionalFields, typenameField } from "../schema/field-set";
import { selectionSetNode, copyWithoutLocations } from "../schema/nodes";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import {
  type CollectContext,
  collectFieldUses,
  customDirectivesOf,
  type FieldUse,
  type ScopedSelections,
} from "./collect-fields";
import { FetchKeys } from "./fetch-keys";
import type {
  CompositeShape,
  FetchedField,
  FieldShape,
  ObjectShape,
  Refusal,
} from "./response-shape";

export interface ClientOperation {
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
  /** Coerced. Read only for `@skip` and `@include`. */
  readonly variables: Readonly<Record<string, unknown>>;
}

export interface NormalizedOperation extends PlannerSelection {
  readonly root: ObjectShape;
  readonly keys: FetchKeys;
}

interface PlannerSelection {
  /** What the planner is asked for. */
  readonly fields: ConditionalFields;
  /** The number of selections in `fields`, at all levels. */
  readonly size: number;
}

/** Returns an error about `subject` if the caller fails a guard on any of the coordinates. */
export type RefuseAccess = (subject: string, coordinates: string[]) => Refusal | undefined;

/** The object types that ask for one response key at the same places in the query. */
interface Group {
  readonly responseKey: string;
  readonly uses: readonly FieldUse[];
  readonly types: GraphQLObjectType[];
}

const noTypes: CompositeShape["byType"] = new Map();
const metaFields = [TypeNameMetaFieldDef, SchemaMetaFieldDef, TypeMetaFieldDef];

export function normalize(
  schema: SupergraphSchema,
  client: ClientOperation,
  checkAccess: RefuseAccess,
): NormalizedOperation {
  const normalizer = new Normalizer(schema, client, checkAccess);
  const { selectionSet, operation: kind } = client.operation;
  const scope = schema.api.getRootType(kind);
  if (!scope) throw validationError(`The supergraph has no ${kind} type.`);
  const shape = normalizer.shapeOf(scope, [{ selectionSet, scope }]);
  return { root: shape.common!, keys: normalizer.keys, ...normalizer.selections.get(shape)! };
}

class Normalizer {
  readonly keys: FetchKeys;
  /** Apart from the shapes, because those are cached with the plan. */
  readonly selections = new Map<CompositeShape | undefined, PlannerSelection>();
  private keptFragments: readonly FragmentDefinitionNode[] | undefined;
  private readonly context: CollectContext;
  private readonly shapes = new Map<string, CompositeShape>();
  private readonly ids = new Map<object, number>();

  constructor(
    private readonly schema: SupergraphSchema,
    private readonly client: ClientOperation,
    private readonly checkAccess: RefuseAccess,
  ) {
    this.keys = new FetchKeys(schema.planner);
    const { document, variables } = client;
    const nodes = document.definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
    const fragments = new Map(nodes.map((node) => [node.name.value, node]));
    this.context = { schema: schema.api, fragments, variables };
  }

  shapeOf(type: GraphQLCompositeType, sets: readonly ScopedSelections[]): CompositeShape {
    const id = `${type.name} ${sets.map(({ selectionSet }) => this.idOf(selectionSet)).join()}`;
    return getOrAdd(this.shapes, id, () => this.buildShape(type, sets));
  }

  private buildShape(
    type: GraphQLCompositeType,
    sets: readonly ScopedSelections[],
  ): CompositeShape {
    const possible = this.possibleTypes(type);
    const byType = new Map<string, ObjectShape & { fields: FieldShape[] }>();
    // First pass: answer what needs no subgraph, and group the rest across the possible types.
    const groups = new Map<string, Group>();
    const pending: [FieldShape[], number, GraphQLObjectType, Group][] = [];

    for (const object of possible) {
      const refusal = object === type ? undefined : this.checkAccess(object.name, [object.name]);
      const fields: FieldShape[] = [];
      byType.set(object.name, { typeName: object.name, fields, refusal });
      if (refusal) continue;
      for (const [responseKey, uses] of collectFieldUses(this.context, object, sets)) {
        const local = this.localField(object, responseKey, uses);
        if (!local) {
          const id = uses.map(({ node }) => this.idOf(node)).join();
          const group = getOrAdd(groups, id, () => ({ responseKey, uses, types: [] }));
          group.types.push(object);
          pending.push([fields, fields.length, object, group]);
        }
        fields.push(local!);
      }
    }

    // Second pass: fill the gaps left in `fields`. Types that share a parent share one fetched field.
    const variants = new Map<string, string[]>();
    const selectionsByType = new Map<GraphQLCompositeType, Map<string, FetchedField>>();
    const owners = new Map(
      [...groups.values()].map((one) => [one, this.sharedParentOf(type, one)]),
    );
    for (const [fields, index, object, group] of pending) {
      const owner = owners.get(group) ?? object;
      const selected = getOrAdd(selectionsByType, owner, () => new Map());
      const field = getOrAdd(selected, group.responseKey, () =>
        this.fetchedField(owner, group, variants),
      );
      const { type: own } = definitionOf(object, field.name);
      fields[index] = String(own) === String(field.type) ? field : { ...field, type: own };
    }

    const own = [...(selectionsByType.get(type)?.values() ?? [])];
    const isUniform =
      !isObjectType(type) &&
      possible.length === this.countAllPossibleTypes(type) &&
      [...byType.values()].every(
        (one) => !one.refusal && signatureOf(one.fields) === signatureOf(own),
      );
    const common = isUniform ? { typeName: type.name, fields: own } : byType.get(type.name);

    const plannerFields: ConditionalField[] = [];
    let size = 0;
    for (const [owner, selected] of selectionsByType) {
      for (const field of selected.values()) {
        const below = this.selections.get(field.shape);
        plannerFields.push({
          name: field.name,
          key: field.fetchKey,
          conditions: owner === type ? [] : [owner.name],
          children: below?.size ? below.fields : undefined,
        });
        size += 1 + (below?.size ?? 0);
      }
    }
    const needsTypename = !common || plannerFields.length === 0;
    if (needsTypename && !this.schema.planner.emptyInterfaces.has(type.name)) {
      plannerFields.unshift(typenameField);
      size++;
    }
    const shape = { byType: isObjectType(type) ? noTypes : byType, common };
    this.selections.set(shape, { fields: plannerFields, size });
    return shape;
  }

  /**
   * The field's shape if the gateway answers it without a subgraph: a meta field, or a denied one.
   */
  private localField(
    object: GraphQLObjectType,
    responseKey: string,
    uses: readonly FieldUse[],
  ): FieldShape | undefined {
    const { name, type } = definitionOf(object, uses[0]!.node.name.value);
    const field = { responseKey, name, type };
    if (name === "__typename") {
      return isObjectType(object)
        ? { ...field, kind: "typename" }
        : { ...field, kind: "refused", refusal: noObjectType(object) };
    }
    if (name.startsWith("__")) {
      const query: OperationDefinitionNode = {
        kind: Kind.OPERATION_DEFINITION,
        operation: OperationTypeNode.QUERY,
        variableDefinitions: this.client.operation.variableDefinitions,
        selectionSet: selectionSetNode(uses.map(({ node }) => node)),
      };
      this.keptFragments ??= [...this.context.fragments.values()].map(copyWithoutLocations);
      const definitions = [copyWithoutLocations(query), ...this.keptFragments];
      return { ...field, kind: "introspection", document: { kind: Kind.DOCUMENT, definitions } };
    }
    const coordinates = [object, ...uses.map(({ scope }) => scope)].flatMap((parent) => [
      `${parent.name}.${name}`,
      getNamedType(definitionOf(parent, name).type).name,
    ]);
    const refusal = this.checkAccess(`${object.name}.${name}`, [object.name, ...coordinates]);
    return refusal && { ...field, kind: "refused", refusal };
  }

  /**
   * The interface that covers exactly the group's types, so that they can share one fetch key and
   * one shape. This follows only from the client's query. Whether the subgraphs can be asked on
   * that interface is decided later, by `OperationTree`.
   */
  private sharedParentOf(
    parent: GraphQLCompositeType,
    { uses, types }: Group,
  ): GraphQLCompositeType | undefined {
    if (isObjectType(parent)) return undefined;
    const scopes = uses.map(({ scope }) => scope).filter(isInterfaceType);
    const exact = scopes.filter(
      (scope) =>
        this.possibleTypes(parent).filter((type) => this.schema.api.isSubType(scope, type))
          .length === types.length,
    );
    return exact.some((scope) => this.schema.meets(parent.name, scope.name)) ? parent : exact[0];
  }

  private fetchedField(
    owner: GraphQLCompositeType,
    { responseKey, uses }: Group,
    variants: Map<string, string[]>,
  ): FetchedField {
    const [{ node, fragmentDirectives }] = uses as [FieldUse];
    const { name, type } = definitionOf(owner, node.name.value);
    const named = getNamedType(type);
    const sets = uses.map((use) => ({
      selectionSet: use.node.selectionSet!,
      scope: getNamedType(definitionOf(use.scope, name).type) as GraphQLCompositeType,
    }));
    const shape = isCompositeType(named) ? this.shapeOf(named, sets) : undefined;

    // The planner's paths ignore type conditions, so what differs by type needs a key of its own.
    const identity = `${String(type)} ${shape ? this.idOf(shape) : ""}`;
    const known = getOrAdd(variants, responseKey, () => []);
    if (!known.includes(identity)) known.push(identity);
    const variant = known.indexOf(identity);

    const call = {
      arguments: node.arguments,
      directives: customDirectivesOf(node),
      fragmentDirectives,
      isEmptyInterface: this.selections.get(shape)?.size === 0,
    };
    const fetchKey = this.keys.keyFor(responseKey, name, call, { variant, isLeaf: !shape });
    return { kind: "fetched", responseKey, name, type, fetchKey, shape };
  }

  private possibleTypes(type: GraphQLCompositeType): readonly GraphQLObjectType[] {
    if (isObjectType(type)) return [type];
    const { api, planner } = this.schema;
    // An @interfaceObject gives values of an interface even if nothing implements it.
    const hasOnlyInterfaceObjects =
      this.countAllPossibleTypes(type) === 0 && !planner.emptyInterfaces.has(type.name);
    return hasOnlyInterfaceObjects
      ? [type as unknown as GraphQLObjectType]
      : api.getPossibleTypes(type);
  }

  /** Includes `@inaccessible` types. */
  private countAllPossibleTypes({ name }: GraphQLAbstractType): number {
    const { full } = this.schema;
    return full.getPossibleTypes(full.getType(name) as GraphQLAbstractType).length;
  }

  private idOf(value: object): number {
    return getOrAdd(this.ids, value, () => this.ids.size);
  }
}

function noObjectType({ name }: GraphQLCompositeType): Refusal {
  const message = `No subgraph implements ${name}, so the type of this value is unknown.`;
  return { message, extensions: { code: "FIELD_NOT_FETCHED" } };
}

function signatureOf(fields: readonly FieldShape[]): string {
  return fields.map(({ responseKey, type }) => `${responseKey}:${String(type)}`).join();
}

function definitionOf(type: GraphQLCompositeType, name: string): GraphQLField<unknown, unknown> {
  const own = isUnionType(type) ? undefined : type.getFields()[name];
  return own ?? metaFields.find((field) => field.name === name)!;
}
