import {
  type DocumentNode,
  type FragmentDefinitionNode,
  type GraphQLResolveInfo,
  Kind,
  type SelectionNode,
  visit,
} from "graphql";

const prefix = "_alias_";

type Node = SelectionNode | FragmentDefinitionNode;

/** The client's own response key, for one that `Aliases` may have changed. */
export function restoreAlias(step: string | number): string | number {
  return typeof step === "string" && step.startsWith(prefix) ? step.slice(prefix.length) : step;
}

/**
 * The engine keeps keys and required fields beside the client's, by response key. So `id: sku` would
 * break the operation, and `weight: stars` would let a client choose what `@requires` delivers. It
 * is therefore shown such aliases under other names.
 */
export class Aliases {
  private readonly taken = new Set(["prototype", ...Object.getOwnPropertyNames(Object.prototype)]);
  /** The engine knows nodes again by their identity, so each has one stand-in. */
  private readonly standIns = new WeakMap<object, unknown>();

  constructor(supergraph: DocumentNode) {
    visit(supergraph, { FieldDefinition: ({ name }) => void this.taken.add(name.value) });
  }

  /** What the engine is to see of a field that is being resolved. */
  disguise(info: GraphQLResolveInfo): GraphQLResolveInfo {
    const fieldNodes = this.renameAll(info.fieldNodes);
    const fragments = this.remember(info.fragments, () => {
      const given = Object.values(info.fragments);
      const renamed = this.renameAll(given);
      if (renamed === given) return info.fragments;
      return Object.fromEntries(renamed.map((fragment) => [fragment.name.value, fragment]));
    });
    const isSame = fieldNodes === info.fieldNodes && fragments === info.fragments;
    return isSame ? info : { ...info, fieldNodes, fragments };
  }

  private renameAll<Kept extends Node>(nodes: readonly Kept[]): readonly Kept[] {
    return this.remember(nodes, () => {
      const renamed = nodes.map((node) => this.remember(node, () => this.rename(node) as Kept));
      return renamed.every((node, index) => node === nodes[index]) ? nodes : renamed;
    });
  }

  private rename(given: Node): Node {
    let node = given;
    if (node.kind === Kind.FRAGMENT_SPREAD) return node;
    if (node.kind === Kind.FIELD && node.alias && node.alias.value !== node.name.value) {
      const { value } = node.alias;
      // The engine's own response keys start with an underscore.
      if (this.taken.has(value) || value.startsWith("_")) {
        node = { ...node, alias: { kind: Kind.NAME, value: prefix + value } };
      }
    }
    if (!node.selectionSet) return node;
    const selections = this.renameAll(node.selectionSet.selections);
    if (selections === node.selectionSet.selections) return node;
    return { ...node, selectionSet: { ...node.selectionSet, selections } };
  }

  private remember<Value>(key: object, make: () => Value): Value {
    if (!this.standIns.has(key)) this.standIns.set(key, make());
    return this.standIns.get(key) as Value;
  }
}
