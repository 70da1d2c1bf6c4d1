import { useOf } from "../../model/declarations";
import type { FieldSetSelection } from "../field-sets";
import type { Rule } from "./rule";

/** What `@requires` and `@provides` select must come from elsewhere, or lie within a field that does. */
export const fieldsAreExternal: Rule = (draft, problems) => {
  if (draft.version === "1") return;
  const { isExternal } = draft;
  const isExternalParent = ({ parent, member }: FieldSetSelection): boolean =>
    [parent, ...draft.possibleTypes(parent)].some((type) =>
      isExternal(type, member && type.members.get(member.name)),
    );

  for (const { element, use, label, fields } of draft.fieldSets) {
    if (use.name === "key") continue;
    const code =
      use.name === "requires" ? "REQUIRES_FIELD_NOT_EXTERNAL" : "PROVIDES_FIELD_NOT_EXTERNAL";
    for (const { node, parent, member, path } of fields) {
      if (node.selectionSet || (!member && node.name.value !== "__typename")) continue;
      if (isExternal(parent, member) || path.slice(0, -1).some(isExternalParent)) continue;
      const remedy = !member
        ? "Leave it out."
        : useOf(member, "external")
          ? "A key field of an @Extends type counts as this subgraph's own, so leave it out."
          : `Leave it out, or mark ${member.origin ?? member.coordinate} with @External() if another subgraph owns it.`;
      const message = `${label} selects ${parent.name}.${node.name.value}, which is not external: this subgraph resolves it itself. ${remedy}`;
      problems.report(code, element, message, use);
    }
  }
};
