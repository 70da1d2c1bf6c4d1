import {
  type DocumentNode,
  type FieldNode,
  getNamedType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  isAbstractType,
  isObjectType,
  type OperationDefinitionNode,
  separateOperations,
  TypeInfo,
  valueFromASTUntyped,
  visit,
  visitWithTypeInfo,
} from "graphql";
import { isRecord } from "../../common/instances";
import { getOrAdd } from "../../common/maps";
import { guardsOf, keyGuardsOf, subgraphGuardsOf } from "../../model/guards";
import type { Inputs } from "../limits/variables";

interface Selected {
  guarded: boolean;
  /** Whether these are guarded depends on the representations of each request. */
  readonly entityFields: FieldNode[];
}

const bySchema = new WeakMap<GraphQLSchema, GuardedFields>();

/** Tells whether an operation can reach a guarded value, which no shared cache may keep. */
export class GuardedFields {
  private readonly selected = new WeakMap<OperationDefinitionNode, Selected>();
  private readonly hasGuards: boolean;

  static of(schema: GraphQLSchema): GuardedFields {
    return getOrAdd(bySchema, schema, () => new GuardedFields(schema));
  }

  private constructor(private readonly schema: GraphQLSchema) {
    const { coordinates, entities } = subgraphGuardsOf(schema);
    this.hasGuards = Object.keys({ ...coordinates, ...entities }).length > 0;
  }

  isSelectedBy(
    document: DocumentNode,
    operation: OperationDefinitionNode,
    variables: Inputs,
  ): boolean {
    if (!this.hasGuards) return false;
    const selected = getOrAdd(this.selected, operation, () => this.select(document, operation));
    return (
      selected.guarded ||
      selected.entityFields.some((field) => this.namesGuardedEntity(field, variables))
    );
  }

  private select(document: DocumentNode, operation: OperationDefinitionNode): Selected {
    const selected: Selected = { guarded: false, entityFields: [] };
    const typeInfo = new TypeInfo(this.schema);
    const Field = (node: FieldNode): void => {
      const name = node.name.value;
      selected.guarded ||= this.objectTypesOf(typeInfo.getParentType()).some(
        (parent) => guardsOf(parent.getFields()[name] ?? {}).length > 0,
      );
      if (name === "_entities") selected.entityFields.push(node);
      else {
        const types = this.objectTypesOf(getNamedType(typeInfo.getType()));
        selected.guarded ||= types.some((type) => guardsOf(type).length > 0);
      }
    };
    const reached = separateOperations(document)[operation.name?.value ?? ""]!;
    visit(reached, visitWithTypeInfo(typeInfo, { Field }));
    return selected;
  }

  private namesGuardedEntity(field: FieldNode, variables: Inputs): boolean {
    const argument = field.arguments?.find(({ name }) => name.value === "representations");
    const value: unknown = argument && valueFromASTUntyped(argument.value, variables);
    // Not `[value].flat()`, which is slow on a long list.
    const given: unknown[] = Array.isArray(value) ? value : [value];
    const names = new Set(given.map((item) => (isRecord(item) ? item.__typename : undefined)));
    return [...names].some((name) => {
      // A name that comes from a variable's default is unknown here, and might be any.
      const type = typeof name === "string" ? this.schema.getType(name) : undefined;
      if (!type) return true;
      return [type, ...this.objectTypesOf(type)].some(
        (entity) => guardsOf(entity).length + keyGuardsOf(entity).length > 0,
      );
    });
  }

  private objectTypesOf(type: GraphQLNamedType | null | undefined): readonly GraphQLObjectType[] {
    if (isAbstractType(type)) return this.schema.getPossibleTypes(type);
    return isObjectType(type) ? [type] : [];
  }
}
