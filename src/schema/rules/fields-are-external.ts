import { useOf } from "../../model/declarations";
import { allFields, fieldPathOf, type FieldSetSelection } from "../field-sets";
import { prepareIsExternal } from "./externals";
import type { Rule } from "./rule";

/** What `@requires` and `@provides` select must come from elsewhere, or lie within a field that does. */
export const fieldsAreExternal: Rule = (draft, problems) => {
  if (draft.version === "1") return;
  const isExternal = prepareIsExternal(draft);
  const isExternalParent = ({ parent, member }: FieldSetSelection): boolean =>
    [parent, ...draft.possibleTypes(parent)].some((type) =>
      isExternal(type, member && type.members.get(member.name)),
    );

  for (const { element, use, label, selections } of draft.fieldSets) {
    if (use.name === "key") continue;
    for (const field of allFields(selections)) {
      const { node, parent, member } = field;
      if (node.selectionSet || (!member && node.name.value !== "__typename")) continue;
      if (isExternal(parent, member) || fieldPathOf(field).slice(0, -1).some(isExternalParent))
        continue;
      const remedy = !member
        ? "Leave it out."
        : useOf(member, "external")
          ? "A key field of an @Extends type counts as this subgraph's own, so leave it out."
          : `Leave it out, or mark ${member.origin ?? member.coordinate} with @External() if another subgraph owns it.`;
      const message = `${label} selects ${parent.name}.${node.name.value}, which is not external: this subgraph resolves it itself. ${remedy}`;
      problems.report(
        use.name === "requires" ? "REQUIRES_FIELD_NOT_EXTERNAL" : "PROVIDES_FIELD_NOT_EXTERNAL",
        element,
        message,
        use,
      );
    }
  }
};
