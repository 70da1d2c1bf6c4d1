import { isComposite } from "../../model/declarations";
import type { Rule } from "./rule";

export const fieldSetSelections: Rule = ({ fieldSets }, problems) => {
  for (const { element, use, label, fields } of fieldSets) {
    for (const { node, target } of fields) {
      const name = node.name.value;
      const isLeaf = target ? !isComposite(target) : name === "__typename";
      if (isLeaf && node.selectionSet) {
        const message = `${label} selects fields of "${name}", but ${target?.name ?? "String"} has none. Remove the braces.`;
        problems.report("FIELD_SET_SELECTION_NEEDLESS", element, message, use);
      } else if (target && !isLeaf && !node.selectionSet) {
        const [example = "__typename"] = target.members.keys();
        const message = `${label} stops at "${name}", whose type ${target.name} has fields. Say which, as in "${name} { ${example} }".`;
        problems.report("FIELD_SET_SELECTION_MISSING", element, message, use);
      }
    }
  }
};
