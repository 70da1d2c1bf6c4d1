import {
  type ASTNode,
  type DocumentNode,
  getNamedType,
  type GraphQLError,
  type GraphQLNamedType,
  type GraphQLSchema,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isUnionType,
  Kind,
  type NamedTypeNode,
  TypeInfo,
  validate,
  visit,
  visitWithTypeInfo,
} from "graphql";
import { type Change, isRequired } from "./find-changes";
import type { LocatedOperation } from "./read-operations";

export interface UsedChange extends Change {
  /** The operations that a breaking change affects, if any were given. */
  readonly operations?: readonly { name: string; file: string; line: number }[];
}

/** Adds its operations to each breaking change, and a change for any that breaks in another way. */
export function findUses(
  changes: readonly Change[],
  operations: readonly LocatedOperation[],
  before: GraphQLSchema,
  after: GraphQLSchema,
): UsedChange[] {
  const usages = operations.map((operation) => ({ operation, used: pathsOf(operation, before) }));
  const affected = new Set<LocatedOperation>();
  const found = changes.map((change) => {
    if (change.level !== "breaking") return change;
    const users = usages.flatMap(({ operation, used }) => {
      const node = findUse(change, used, after);
      if (node) affected.add(operation);
      return node ? { name: operation.name, ...operation.locate(node) } : [];
    });
    return { ...change, operations: users };
  });
  // A change that is safe by itself can still do it: fields of one name must have one type.
  const broken = operations.flatMap((operation): UsedChange[] => {
    const { name, document, locate } = operation;
    const error = affected.has(operation) ? undefined : findNewError(document, before, after);
    if (!error) return [];
    const message = `The operation is no longer valid: ${error.message}`;
    const use = { name, ...locate(error.nodes?.[0] ?? document.definitions[0]!) };
    return [{ level: "breaking", code: "OPERATION_INVALID", message, name, operations: [use] }];
  });
  return [...broken, ...found];
}

/** A document may never have been valid as it stands: a client strips `@client`, for example. */
function findNewError(
  document: DocumentNode,
  before: GraphQLSchema,
  after: GraphQLSchema,
): GraphQLError | undefined {
  const errorsIn = (schema: GraphQLSchema): readonly GraphQLError[] =>
    validate(schema, document, undefined, { maxErrors: Infinity });
  const errors = errorsIn(after);
  const earlier = errors.length > 0 ? errorsIn(before) : [];
  // By place, since a message's suggestions change with the schema.
  return errors.find(
    ({ nodes = [] }) => !earlier.some((old) => nodes.every((node) => old.nodes?.includes(node))),
  );
}

function findUse(
  { code, name }: Change,
  used: ReadonlyMap<string, ASTNode>,
  after: GraphQLSchema,
): ASTNode | undefined {
  const parent = name.replace(/\.[^.]*$/, "");
  if (/^(UNION_MEMBER|OBJECT_TYPE_INTERFACE)_/.test(code)) {
    const named = used.has(parent) ? used.get(name.slice(parent.length + 1)) : undefined;
    return named ?? used.get(`...${name}`);
  }
  // Leaving out what is now required, or giving several fields to a new @oneOf, breaks as well.
  const byParent = name.includes(".@") || isRequired(name, after);
  return used.get(name) ?? (byParent ? used.get(parent) : undefined);
}

/** The first node that uses each type, field, argument, enum value and directive. */
function pathsOf({ document }: LocatedOperation, schema: GraphQLSchema): Map<string, ASTNode> {
  const used = new Map<string, ASTNode>();
  const info = new TypeInfo(schema);
  const use = (node: ASTNode, ...parts: unknown[]): void => {
    if (!used.has(parts.join("."))) used.set(parts.join("."), node);
  };
  const inputType = (): GraphQLNamedType | undefined => getNamedType(info.getInputType());
  const whole = new Set<GraphQLNamedType>();
  /** A variable may hold any field or value of its type. */
  function useWhole(node: ASTNode, type: GraphQLNamedType | undefined): void {
    if (!type || whole.has(type)) return;
    whole.add(type);
    use(node, type);
    if (isEnumType(type)) for (const { name } of type.getValues()) use(node, type, name);
    for (const field of isInputObjectType(type) ? Object.values(type.getFields()) : []) {
      use(node, type, field.name);
      useWhole(node, getNamedType(field.type));
    }
  }
  /** A fragment on an abstract type selects from each of its objects, without naming them. */
  function useMembers(node: ASTNode, condition: NamedTypeNode | undefined): void {
    const [scope, type] = [info.getParentType(), schema.getType(condition?.name.value ?? "")];
    if (!isAbstractType(scope) || !isAbstractType(type) || scope === type) return;
    for (const object of schema.getPossibleTypes(type)) {
      if (!schema.isSubType(scope, object)) continue;
      use(
        node,
        isUnionType(type) ? `...${type.name}.${object.name}` : `...${object.name}.${type.name}`,
      );
    }
  }
  const fragments = document.definitions.filter((it) => it.kind === Kind.FRAGMENT_DEFINITION);
  const visitor = visitWithTypeInfo(info, {
    InlineFragment: (node) => useMembers(node, node.typeCondition),
    FragmentSpread(node) {
      for (const { name, typeCondition } of fragments) {
        if (name.value === node.name.value) useMembers(node, typeCondition);
      }
    },
    OperationDefinition(node) {
      use(node, info.getType());
      use(node, `SCHEMA_${node.operation.toUpperCase()}_TYPE_CHANGED`);
    },
    VariableDefinition: (node) => useWhole(node, inputType()),
    NamedType: (node) => use(node, node.name.value),
    Directive: (node) => use(node, `@${node.name.value}`),
    Field(node) {
      use(node, info.getParentType(), node.name.value);
      use(node, getNamedType(info.getType()));
    },
    Argument(node) {
      const directive = info.getDirective();
      if (directive) use(node, directive, node.name.value);
      else use(node, info.getParentType(), info.getFieldDef()?.name, node.name.value);
      use(node, inputType());
    },
    ObjectField(node) {
      use(node, getNamedType(info.getParentInputType()), node.name.value);
      use(node, inputType());
    },
    EnumValue: (node) => use(node, inputType(), node.value),
  });
  visit(document, visitor);
  return used;
}
