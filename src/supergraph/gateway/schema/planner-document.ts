// The planner is told less than the supergraph says, because it plans some of it wrongly:
// - No arguments. It takes two uses of a field with different arguments for one, and rounds large
//   integers. Each use has a response key of its own instead, by which its arguments are put back.
// - No @requires or @fromContext. It may fetch such a field with no representation, or not at all,
//   and may search for minutes. It is asked for the needed values as for any other field instead.
import {
  type ConstDirectiveNode,
  type DocumentNode,
  type FieldNode,
  Kind,
  print,
  type TypeNode,
  visit,
} from "graphql";
import { nameNode } from "../../../common/name-node";
import { parseFieldSet } from "../../../model/field-sets";
import { argumentsOfEach, type Directed } from "../supergraph-document";
import { fieldNode } from "./nodes";

export interface PlannerDocument {
  /** Has aliases in place of arguments. `planning/planner-supergraph.ts` takes out the rest. */
  readonly document: DocumentNode;
  /** The response keys under which keys, required fields and context values are fetched. */
  readonly reservedKeys: ReadonlySet<string>;
  /** The reserved keys that stand for a field with arguments. */
  readonly fieldsByAlias: ReadonlyMap<string, FieldNode>;
  /** Interfaces that can have no value. The planner throws on them, so it sees a leaf. */
  readonly emptyInterfaces: ReadonlySet<string>;
}

const fieldSetArguments = new Set(["key", "requires", "selection"]);

export function toPlannerDocument(supergraph: DocumentNode): PlannerDocument {
  const reservedKeys = new Set<string>();
  const fieldsByAlias = new Map<string, FieldNode>();
  const aliases = new Map<string, string>();
  const emptyInterfaces = findEmptyInterfaces(supergraph);

  function withoutArguments(node: FieldNode): FieldNode {
    const name = node.name.value;
    const call = print({ ...node, selectionSet: undefined });
    if (call !== name && !aliases.has(call)) {
      aliases.set(call, `${name}__${aliases.size + 1}`);
      fieldsByAlias.set(aliases.get(call)!, node);
    }
    const key = aliases.get(call) ?? name;
    reservedKeys.add(key);
    return fieldNode(key, name, node.selectionSet);
  }

  function rewriteFieldSets(directive: ConstDirectiveNode): ConstDirectiveNode | undefined {
    if (!directive.name.value.startsWith("join__")) return undefined;
    if (directive.name.value === "join__directive") return undefined;
    return visit(directive, {
      StringValue(node, _key, parent) {
        const { name } = parent as { name?: { value: string } };
        if (!name || !fieldSetArguments.has(name.value)) return undefined;
        const text = print(
          visit(parseFieldSet(node.value), { Field: { leave: withoutArguments } }),
        );
        return { ...node, block: false, value: text.slice(1, -1) };
      },
    });
  }

  const document = visit(supergraph, {
    Directive: { leave: (node) => rewriteFieldSets(node as ConstDirectiveNode) },
    FieldDefinition: {
      leave(node) {
        const type = visit<TypeNode>(node.type, {
          Name: ({ value }) => (emptyInterfaces.has(value) ? nameNode("Boolean") : undefined),
        });
        return { ...node, type, arguments: [] };
      },
    },
    ObjectTypeDefinition: { leave: withoutUnresolvableKeys },
    InterfaceTypeDefinition: { leave: withoutUnresolvableKeys },
  });
  return { document, reservedKeys, fieldsByAlias, emptyInterfaces };
}

/**
 * Drops a subgraph's unresolvable keys where it has a resolvable one. To re-enter a subgraph, as
 * for a type condition on an `@interfaceObject`, the planner takes any key, resolvable or not.
 */
function withoutUnresolvableKeys<Node extends Directed>(node: Node): Node {
  const resolving = argumentsOfEach("join__type", node)
    .filter(({ key, resolvable }) => key !== undefined && resolvable !== false)
    .map(({ graph }) => graph);
  const directives = node.directives?.filter((directive) => {
    const [{ graph, resolvable } = {}] = argumentsOfEach("join__type", { directives: [directive] });
    return resolvable !== false || !resolving.includes(graph);
  });
  return { ...node, directives };
}

function findEmptyInterfaces({ definitions }: DocumentNode): Set<string> {
  const names = new Set<string>();
  for (const node of definitions) {
    if (node.kind !== Kind.INTERFACE_TYPE_DEFINITION) continue;
    const joins = argumentsOfEach("join__type", node);
    if (!joins.some(({ isInterfaceObject }) => isInterfaceObject)) names.add(node.name.value);
  }
  for (const node of definitions) {
    if (node.kind !== Kind.OBJECT_TYPE_DEFINITION) continue;
    for (const { name } of node.interfaces ?? []) names.delete(name.value);
  }
  return names;
}
