import { Kind } from "graphql";
import { didYouMean } from "../../common/suggestions";
import { isComposite, type TypeDeclaration } from "../../model/declarations";
import { allSelections } from "../field-sets";
import type { Rule } from "./rule";

export const fieldSetFragments: Rule = ({ fieldSets, possibleTypes }, problems) => {
  for (const { element, use, label, selections } of fieldSets) {
    for (const { node, parent, target } of allSelections(selections)) {
      if (node.kind !== Kind.INLINE_FRAGMENT) continue;
      const possible = possibleTypes(parent);
      // Other subgraphs may relate the two types, which is enough for all but a key.
      const fits = (type: TypeDeclaration): boolean =>
        use.name !== "key" ||
        type === parent ||
        possibleTypes(type).some((it) => possible.includes(it));
      if (target && isComposite(target) && fits(target)) continue;
      const name = node.typeCondition!.name.value;
      const names = possible.map((it) => it.name);
      const remedy = didYouMean(name, names) || " Remove the fragment, or add the type to `types`.";
      const message = `${label} has a fragment on ${name}, which a ${parent.name} can never be in this subgraph.${remedy}`;
      problems.report("FIELD_SET_FRAGMENT", element, message, use);
    }
  }
};
