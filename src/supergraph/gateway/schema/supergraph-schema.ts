import { Supergraph } from "@apollo/federation-internals";
import {
  buildASTSchema,
  type ConstDirectiveNode,
  getNamedType,
  type GraphQLField,
  type GraphQLSchema,
  isAbstractType,
  isInterfaceType,
  isObjectType,
} from "graphql";
import { parseFieldSet } from "../../../model/field-sets";
import { applicationsOf, overrideLabelsOf, type SupergraphDocument } from "../supergraph-document";
import { type FieldSet, toFieldSet } from "./field-set";
import { type PlannerDocument, toPlannerDocument, withRealNames } from "./planner-document";

type Directed = { readonly directives?: readonly ConstDirectiveNode[] } | null | undefined;

/** What a supergraph says of its types, and of each subgraph's part in them. */
export class SupergraphSchema {
  /** What clients see. */
  readonly api: GraphQLSchema;
  /** With the `@inaccessible` elements and all directives, but no arguments. */
  readonly full: GraphQLSchema;
  readonly planner: PlannerDocument;
  readonly overrideLabels: readonly string[];
  private readonly graphIds: ReadonlyMap<string, string>;

  constructor({ document, subgraphs }: SupergraphDocument) {
    // Features that are not run get a warning instead.
    const supergraph = Supergraph.build(document, { supportedFeatures: null });
    this.api = supergraph.apiSchema().toGraphQLJSSchema({ includeDefer: true });
    this.planner = toPlannerDocument(document);
    this.full = buildASTSchema(this.planner.document, { assumeValid: true });
    this.overrideLabels = overrideLabelsOf(document);
    this.graphIds = new Map(subgraphs.map(({ name, id }) => [name, id]));
  }

  fieldOf(typeName: string, name: string): GraphQLField<unknown, unknown> | undefined {
    const type = this.full.getType(typeName);
    return isObjectType(type) || isInterfaceType(type) ? type.getFields()[name] : undefined;
  }

  isAbstract(type: string): boolean {
    return isAbstractType(this.full.getType(type));
  }

  /** Whether a value with this `__typename` is known to meet a type condition. */
  meets(typename: string, condition: string): boolean {
    if (typename === condition) return true;
    const [type, wider] = [this.full.getType(typename), this.full.getType(condition)];
    const isSubType = isObjectType(type) || isInterfaceType(type);
    return isSubType && isAbstractType(wider) && this.full.isSubType(wider, type);
  }

  isInterfaceObject(subgraph: string, type: string): boolean {
    return this.joinsOfType(subgraph, type).some(({ isInterfaceObject }) => isInterfaceObject);
  }

  /** The keys by which a subgraph finds an entity. */
  keysOf(subgraph: string, type: string): FieldSet[] {
    return this.joinsOfType(subgraph, type)
      .filter(({ key, resolvable }) => key !== undefined && resolvable !== false)
      .map(({ key }) => this.readFieldSet(key));
  }

  requiresOf(subgraph: string, type: string, field: string): FieldSet {
    const { requires } = this.joinOfField(subgraph, type, field);
    return requires === undefined ? [] : this.readFieldSet(requires);
  }

  /** What a `@fromContext` argument selects of its ancestor. */
  contextSelectionOf(subgraph: string, type: string, field: string, argument: string): FieldSet {
    const { contextArguments } = this.joinOfField(subgraph, type, field);
    const all = contextArguments as readonly { name: string; selection: string }[];
    return this.readFieldSet(all.find(({ name }) => name === argument)!.selection);
  }

  /** The named type of a field, which may be narrower in a subgraph than in the supergraph. */
  typeOfField(subgraph: string, type: string, field: string): string {
    const own = this.joinOfField(subgraph, type, field).type as string | undefined;
    return own?.replace(/\W/g, "") ?? getNamedType(this.fieldOf(type, field)!.type).name;
  }

  private joinsOfType(subgraph: string, type: string): Record<string, unknown>[] {
    return this.joins("join__type", subgraph, this.full.getType(type)?.astNode);
  }

  private joinOfField(subgraph: string, type: string, field: string): Record<string, unknown> {
    return this.joins("join__field", subgraph, this.fieldOf(type, field)?.astNode)[0] ?? {};
  }

  private joins(directive: string, subgraph: string, node: Directed): Record<string, unknown>[] {
    const id = this.graphIds.get(subgraph);
    return applicationsOf(directive, node ?? {}).filter(({ graph }) => graph === id);
  }

  private readFieldSet(text: unknown): FieldSet {
    return toFieldSet(withRealNames(parseFieldSet(text as string), this.planner));
  }
}
