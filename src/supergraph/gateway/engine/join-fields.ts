import { type ArgumentNode, type DocumentNode, Kind, visit } from "graphql";
import type { OperationContext } from "../operation-context";

const mark = "label ";

/** Rewrites the uses of `@join__field` that the engine would run wrongly. */
export function adjustJoinFields(supergraph: DocumentNode): DocumentNode {
  return visit(supergraph, {
    Directive(node) {
      if (node.name.value !== "join__field" || !node.arguments) return false;
      // Given both, the engine forgets what is required. What is provided can still be fetched.
      const requires = node.arguments.some(({ name }) => name.value === "requires");
      const kept = node.arguments.filter(({ name }) => !requires || name.value !== "provides");
      return { ...node, arguments: kept.map(disguiseLabel) };
    },
  });
}

/**
 * The engine rolls for `percent(n)` once for the old subgraph and again for the new, so a field can
 * end up in neither. Under another name it asks `isLabelOn` instead.
 */
function disguiseLabel(node: ArgumentNode): ArgumentNode {
  if (node.name.value !== "overrideLabel" || node.value.kind !== Kind.STRING) return node;
  return { ...node, value: { ...node.value, value: mark + node.value.value } };
}

/** Decided once for an operation. Any label but `percent(n)` is off. */
export function isLabelOn(label: string, { labels }: OperationContext): boolean {
  if (!labels.has(label)) {
    const percent = /^percent\((.*)\)$/.exec(label.slice(mark.length))?.[1] ?? 0;
    labels.set(label, Math.random() * 100 < Number(percent));
  }
  return labels.get(label)!;
}
