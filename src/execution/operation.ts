import {
  getOperationAST,
  Kind,
  OperationTypeNode,
  print,
  visit,
  type DocumentNode,
  type FragmentDefinitionNode,
  type GraphQLObjectType,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from "graphql";
import { variableCoercer, type Variables } from "./variables";

/** One operation of a document, with everything that is the same for each request. */
export interface ExecutableOperation {
  readonly id: number;
  readonly schema: GraphQLSchema;
  readonly definition: OperationDefinitionNode;
  readonly fragments: Record<string, FragmentDefinitionNode>;
  readonly rootType: GraphQLObjectType;
  /** Whether the root fields run one after another, as a mutation's do. */
  readonly serial: boolean;
  /** The variables that `@skip` and `@include` read. Each set of their values has its own plan. */
  readonly conditions: readonly Condition[];
  /** The length of the document's text. */
  readonly length: number;
  readonly coerceVariables: (inputs: Variables) => Variables | undefined;
}

interface Condition {
  readonly name: string;
  readonly defaultValue: boolean | undefined;
}

let lastId = 0;

/** Undefined if the document has no such operation, or the schema no root type for it. */
export function prepareOperation(
  schema: GraphQLSchema,
  document: DocumentNode,
  name: string | undefined,
): ExecutableOperation | undefined {
  const definition = getOperationAST(document, name);
  const rootType = definition && schema.getRootType(definition.operation);
  if (!rootType) return undefined;

  const fragments: Record<string, FragmentDefinitionNode> = Object.create(null);
  for (const node of document.definitions) {
    if (node.kind === Kind.FRAGMENT_DEFINITION) fragments[node.name.value] = node;
  }
  return {
    id: ++lastId,
    schema,
    definition,
    fragments,
    rootType,
    serial: definition.operation === OperationTypeNode.MUTATION,
    conditions: conditionsOf(definition, Object.values(fragments)),
    length: (document.loc?.source.body ?? print(document)).length,
    coerceVariables: variableCoercer(schema, definition.variableDefinitions ?? []),
  };
}

function conditionsOf(
  definition: OperationDefinitionNode,
  fragments: readonly FragmentDefinitionNode[],
): Condition[] {
  const booleans = (definition.variableDefinitions ?? []).filter(({ type }) => {
    const nullable = type.kind === Kind.NON_NULL_TYPE ? type.type : type;
    return nullable.kind === Kind.NAMED_TYPE && nullable.name.value === "Boolean";
  });
  if (booleans.length === 0) return [];

  const read = new Set<string>();
  for (const node of [definition, ...fragments]) {
    visit(node, {
      Directive({ name, arguments: args = [] }) {
        if (name.value !== "skip" && name.value !== "include") return;
        for (const { value } of args) if (value.kind === Kind.VARIABLE) read.add(value.name.value);
      },
    });
  }
  return booleans
    .filter(({ variable }) => read.has(variable.name.value))
    .map(({ variable, defaultValue }) => ({
      name: variable.name.value,
      defaultValue: defaultValue?.kind === Kind.BOOLEAN ? defaultValue.value : undefined,
    }));
}
