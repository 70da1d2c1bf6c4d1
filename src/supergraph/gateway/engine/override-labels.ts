import { type DirectiveNode, type DocumentNode, Kind, visit } from "graphql";
import type { OperationContext } from "../operation-context";

const mark = "label ";

/**
 * The engine rolls for `percent(n)` once for the old subgraph and again for the new, so a field can
 * end up in neither. Under another name it asks `isLabelOn` instead.
 */
export function disguiseLabels(document: DocumentNode): DocumentNode {
  return visit(document, {
    Argument(node, _key, _parent, _path, ancestors) {
      const directive = ancestors.at(-1) as DirectiveNode;
      if (directive.name.value !== "join__field") return undefined;
      if (node.name.value !== "overrideLabel" || node.value.kind !== Kind.STRING) return undefined;
      return { ...node, value: { ...node.value, value: mark + node.value.value } };
    },
  });
}

/** Decided once for an operation. Any label but `percent(n)` is off. */
export function isLabelOn(label: string, { labels }: OperationContext): boolean {
  if (!labels.has(label)) {
    const percent = /^percent\((.*)\)$/.exec(label.slice(mark.length))?.[1] ?? 0;
    labels.set(label, Math.random() * 100 < Number(percent));
  }
  return labels.get(label)!;
}
