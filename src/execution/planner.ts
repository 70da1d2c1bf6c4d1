import {
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type SelectionSetNode,
} from "graphql";
import { withoutIdConversion } from "../resolvers/bigint-ids";
import { loaderOf } from "../resolvers/traits";
import { argumentReader } from "./arguments";
import { collectFields } from "../common/collect-fields";
import { generateSelection } from "./generate";
import { interpretSelection } from "./interpret";
import type { ExecutableOperation } from "./operation";
import type { FieldPlan, SelectionPlan, OutputShape } from "./plan";
import type { Run } from "./run";
import type { Variables } from "./variables";

/** V8 keeps a wider object as a dictionary, and does not optimise so long a function. */
const maxGeneratedFields = 127;
/** A field's plan with its share of generated code. */
const bytesPerField = 2048;

/** The memory that a plan is allowed. */
export interface Allowance {
  /** False once the plan has been dropped; running requests then finish without new code. */
  readonly open: boolean;
  spend(bytes: number): void;
}

/**
 * Plans each selection when the first object reaches it. Fragments and abstract types can multiply
 * the selections of a short document beyond any bound, and most of them are never reached.
 */
export class SelectionPlanner {
  constructor(
    private readonly operation: ExecutableOperation,
    private readonly conditions: Variables,
    private readonly objectsBeforeCode: number,
    private readonly allowance: Allowance,
  ) {}

  root(): SelectionPlan {
    return this.selection(this.operation.rootType, [this.operation.definition.selectionSet]);
  }

  private selection(
    type: GraphQLObjectType,
    sets: readonly (SelectionSetNode | undefined)[],
    parent?: FieldPlan,
  ): SelectionPlan {
    const fields: FieldPlan[] = [];
    let bytes = bytesPerField;
    for (const [key, nodes] of collectFields(this.operation, this.conditions, type, sets)) {
      const definition = this.definitionOf(type, nodes[0]!.name.value);
      if (definition)
        fields.push(this.field(key, nodes, type, withoutIdConversion(definition), parent));
      bytes += bytesPerField + 8 * (key.length + nodes.length + (definition?.args.length ?? 0) * 8);
    }
    this.allowance.spend(bytes);

    let objects = 0;
    const selection: SelectionPlan = {
      type,
      fields,
      execute: (run: Run, source, path) => {
        const due = objects++ >= this.objectsBeforeCode;
        if (!due || !this.allowance.open || fields.length > maxGeneratedFields) {
          return interpretSelection(run, fields, source, path);
        }
        selection.execute = generateSelection(fields);
        return selection.execute(run, source, path);
      },
    };
    return selection;
  }

  private field(
    key: string,
    nodes: readonly FieldNode[],
    parentType: GraphQLObjectType,
    definition: GraphQLField<unknown, unknown>,
    parent: FieldPlan | undefined,
  ): FieldPlan {
    const selections = new Map<unknown, SelectionPlan>();
    const field: FieldPlan = {
      key,
      name: definition.name,
      nodes,
      parentType,
      definition,
      readArguments: argumentReader(definition, nodes[0]!),
      shape: shapeOf(definition.type),
      parent,
      // Each field of a mutation must be complete before the next one starts.
      load: this.operation.serial ? undefined : definition.resolve && loaderOf(definition.resolve),
      selections,
      select: (type) => {
        const sets = nodes.map((node) => node.selectionSet);
        const selection = this.selection(type, sets, field);
        selections.set(type.name, selection);
        return selection;
      },
    };
    return field;
  }

  private definitionOf(
    type: GraphQLObjectType,
    name: string,
  ): GraphQLField<unknown, unknown> | undefined {
    if (name === TypeNameMetaFieldDef.name) return TypeNameMetaFieldDef;
    if (type === this.operation.schema.getQueryType()) {
      if (name === SchemaMetaFieldDef.name) return SchemaMetaFieldDef;
      if (name === TypeMetaFieldDef.name) return TypeMetaFieldDef;
    }
    return type.getFields()[name];
  }
}

function shapeOf(type: GraphQLOutputType, required = false): OutputShape {
  if (isNonNullType(type)) return shapeOf(type.ofType, true);
  if (isLeafType(type)) return { required, kind: "leaf", of: type };
  if (isListType(type)) return { required, kind: "list", of: shapeOf(type.ofType) };
  if (isObjectType(type)) return { required, kind: "object", of: type };
  return { required, kind: "abstract", of: type };
}
