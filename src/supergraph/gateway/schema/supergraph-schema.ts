import { Supergraph } from "@apollo/federation-internals";
import {
  buildASTSchema,
  getNamedType,
  type GraphQLField,
  type GraphQLSchema,
  isAbstractType,
  isInterfaceType,
  isObjectType,
  isUnionType,
} from "graphql";
import type { Row } from "../../../common/instances";
import { getOrAdd, memoized } from "../../../common/maps";
import { parseFieldSet } from "../../../model/field-sets";
import {
  argumentsOfEach,
  type Directed,
  joinsOfField,
  linksOf,
  overrideLabelsOf,
  type SupergraphDocument,
} from "../supergraph-document";
import { type ConditionalFields, toFieldSet } from "./field-set";
import { type PlannerDocument, toPlannerDocument } from "./planner-document";

/** An argument with `@fromContext`. */
export interface ContextArgument {
  readonly name: string;
  /** As written in SDL. */
  readonly type: string;
  /** The types with its `@context`. The value comes from the nearest ancestor that is of one. */
  readonly providers: readonly string[];
  readonly selection: ConditionalFields;
}

/** One subgraph's declaration of a field. */
export interface FieldCopy {
  readonly subgraph: string;
  /** The type that it is declared on: the field's own, or an `@interfaceObject` of that. */
  readonly parent: string;
  /** The arguments of its `@join__field`. */
  readonly join: Readonly<Row>;
}

/** What a supergraph says of its types, and of each subgraph's part in them. */
export class SupergraphSchema {
  /** What clients see. */
  readonly api: GraphQLSchema;
  /** With the `@inaccessible` elements and all directives, but no arguments. */
  readonly full: GraphQLSchema;
  readonly planner: PlannerDocument;
  readonly overrideLabels: readonly string[];
  /** By subgraph name: its value of the enum `join__Graph`. */
  readonly graphIds: ReadonlyMap<string, string>;
  private readonly contextDirective: string;
  private readonly readFieldSet = memoized((text: unknown): ConditionalFields =>
    text === undefined ? [] : toFieldSet(parseFieldSet(text as string)),
  );
  private readonly fieldJoins = memoized((node: Directed) => argumentsOfEach("join__field", node));
  private readonly unevenFields = new Map<string, readonly FieldCopy[]>();

  constructor({ document, subgraphs }: SupergraphDocument) {
    // Features that are not run get a warning instead.
    const supergraph = Supergraph.build(document, { supportedFeatures: null });
    this.api = supergraph.apiSchema().toGraphQLJSSchema({ includeDefer: true });
    this.planner = toPlannerDocument(document);
    this.full = buildASTSchema(this.planner.document, { assumeValid: true });
    this.overrideLabels = overrideLabelsOf(document);
    this.graphIds = new Map(subgraphs.map(({ name, id }) => [name, id]));
    this.contextDirective =
      linksOf(document).find(({ name }) => name === "context")?.directiveName ?? "";
  }

  fieldOf(typeName: string, name: string): GraphQLField<unknown, unknown> | undefined {
    const type = this.full.getType(typeName);
    return isObjectType(type) || isInterfaceType(type) ? type.getFields()[name] : undefined;
  }

  isAbstract(type: string): boolean {
    return isAbstractType(this.full.getType(type));
  }

  /** The names of the object types that a value of this type may have. */
  possibleTypes(name: string): string[] {
    const type = this.full.getType(name);
    return isAbstractType(type) ? this.full.getPossibleTypes(type).map((one) => one.name) : [name];
  }

  /** Those of `possibleTypes` that one subgraph can return. */
  possibleTypesIn(subgraph: string, name: string): string[] {
    const [type, all] = [this.full.getType(name), this.possibleTypes(name)];
    if (!isAbstractType(type) || this.isInterfaceObject(subgraph, name)) return all;
    if (!isUnionType(type)) {
      return all.filter((one) =>
        this.joins("join__implements", subgraph, this.full.getType(one)!.astNode).some(
          (join) => join.interface === name,
        ),
      );
    }
    const members = this.joins("join__unionMember", subgraph, type.astNode);
    // Supergraphs from before Federation 2.3 do not list them.
    return members.length > 0
      ? members.map(({ member }) => member as string)
      : all.filter((one) => this.joinsOfType(subgraph, one).length > 0);
  }

  /** The declarations of a field on object types, `@external` ones included. */
  copiesOf(typeName: string, field: string): FieldCopy[] {
    const type = this.full.getType(typeName);
    const parents = [typeName, ...(isObjectType(type) ? type.getInterfaces().map(String) : [])];
    return parents.flatMap((parent) => {
      const node = this.fieldOf(parent, field)?.astNode;
      if (!node) return [];
      const joins = joinsOfField(node, this.full.getType(parent)!.astNode!);
      return [...this.graphIds].flatMap(([subgraph, id]) => {
        const join = joins.find(({ graph }) => graph === id);
        const isObject = !this.isAbstract(parent) || this.isInterfaceObject(subgraph, parent);
        return join && isObject ? { subgraph, parent, join } : [];
      });
    });
  }

  /** The object types that one copy of a field can return. */
  typesReturnedBy({ subgraph, parent }: FieldCopy, field: string): string[] {
    return this.possibleTypesIn(subgraph, this.typeOfField(subgraph, parent, field));
  }

  /** The copies of a field if they differ in the object types that they can return, else none. */
  unevenCopiesOf(type: string, field: string): readonly FieldCopy[] {
    const returned = getNamedType(this.fieldOf(type, field)?.type);
    if (!isAbstractType(returned)) return [];
    return getOrAdd(this.unevenFields, `${type}.${field}`, () => {
      const copies = this.copiesOf(type, field);
      const sets = copies.map((copy) => this.typesReturnedBy(copy, field).sort().join());
      return new Set(sets).size > 1 ? copies : [];
    });
  }

  overlaps(first: string, second: string): boolean {
    return first === second || this.possibleTypes(first).some((type) => this.meets(type, second));
  }

  /** Whether a value with this `__typename` is known to match a type condition. */
  meets(typename: string, condition: string): boolean {
    if (typename === condition) return true;
    const [type, wider] = [this.full.getType(typename), this.full.getType(condition)];
    const isSubType = isObjectType(type) || isInterfaceType(type);
    return isSubType && isAbstractType(wider) && this.full.isSubType(wider, type);
  }

  isInterfaceObject(subgraph: string, type: string): boolean {
    return this.joinsOfType(subgraph, type).some(({ isInterfaceObject }) => isInterfaceObject);
  }

  hasInterfaceObject(type: string): boolean {
    return [...this.graphIds.keys()].some((subgraph) => this.isInterfaceObject(subgraph, type));
  }

  /** Whether every subgraph that has an object type knows it to implement the interface. */
  implementsEverywhere(type: string, parent: string): boolean {
    const node = this.full.getType(type)!.astNode!;
    const knowing = argumentsOfEach("join__implements", node).filter(
      (one) => one.interface === parent,
    );
    return argumentsOfEach("join__type", node).every(({ graph }) =>
      knowing.some((one) => one.graph === graph),
    );
  }

  /**
   * Whether all the copies of a field return the same types, and none has an override or needs
   * values. The planner itself takes an `@external` copy into account.
   */
  isResolvedUnconditionally(type: string, field: string): boolean {
    const joins = argumentsOfEach("join__field", this.fieldOf(type, field)?.astNode);
    const special = ["requires", "override", "overrideLabel", "usedOverridden", "contextArguments"];
    return (
      joins.every((join) => !special.some((argument) => join[argument])) &&
      this.unevenCopiesOf(type, field).length === 0
    );
  }

  /** The keys by which a subgraph finds an entity. */
  keysOf(subgraph: string, type: string): ConditionalFields[] {
    return this.joinsOfType(subgraph, type)
      .filter(({ key, resolvable }) => key !== undefined && resolvable !== false)
      .map(({ key }) => this.readFieldSet(key));
  }

  requiresOf(subgraph: string, type: string, field: string): ConditionalFields {
    return this.readFieldSet(this.joinOfField(subgraph, type, field).requires);
  }

  providesOf(subgraph: string, type: string, field: string): ConditionalFields {
    return this.readFieldSet(this.joinOfField(subgraph, type, field).provides);
  }

  contextArgumentsOf(subgraph: string, type: string, field: string): ContextArgument[] {
    const { contextArguments = [] } = this.joinOfField(subgraph, type, field);
    return (contextArguments as Record<string, string>[]).map((one) => ({
      name: one.name!,
      type: one.type!,
      selection: this.readFieldSet(one.selection),
      providers: Object.values(this.full.getTypeMap())
        .filter(({ astNode }) =>
          argumentsOfEach(this.contextDirective, astNode).some(({ name }) => name === one.context),
        )
        .map(({ name }) => name),
    }));
  }

  isExternal(subgraph: string, type: string, field: string): boolean {
    return this.joinOfField(subgraph, type, field).external === true;
  }

  /** The named type of a field, which may be narrower in a subgraph than in the supergraph. */
  typeOfField(subgraph: string, type: string, field: string): string {
    return this.writtenTypeOf(subgraph, type, field).replace(/\W/g, "");
  }

  /** A field's type as the subgraph has it in its SDL. */
  writtenTypeOf(subgraph: string, type: string, field: string): string {
    const own = this.joinOfField(subgraph, type, field).type as string | undefined;
    return own ?? String(this.fieldOf(type, field)!.type);
  }

  private joinsOfType(subgraph: string, type: string): Row[] {
    return this.joins("join__type", subgraph, this.full.getType(type)?.astNode);
  }

  private joinOfField(subgraph: string, type: string, field: string): Row {
    const node = this.fieldOf(type, field)?.astNode;
    const id = this.graphIds.get(subgraph);
    return (node && this.fieldJoins(node).find(({ graph }) => graph === id)) ?? {};
  }

  private joins(directive: string, subgraph: string, node: Directed | null | undefined): Row[] {
    const id = this.graphIds.get(subgraph);
    return argumentsOfEach(directive, node).filter(({ graph }) => graph === id);
  }
}
