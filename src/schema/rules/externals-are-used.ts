import { externalUseOf, type Member } from "../../model/declarations";
import { contextSelections } from "./contexts";
import type { Rule } from "./rule";

export const externalsAreUsed: Rule = (draft, problems) => {
  if (draft.version === "1") return;
  const used = new Set<Member | undefined>();
  const fieldSets = [...draft.fieldSets, ...contextSelections(draft).flatMap((it) => it.providers)];
  for (const { parent, node } of fieldSets.flatMap((it) => it.fields)) {
    for (const type of [parent, ...draft.possibleTypes(parent)])
      used.add(type.members.get(node.name.value));
  }
  // A field set that does not parse may be the one that was meant to use the field.
  const unreadable = new Set(draft.fieldSets.filter((it) => it.syntaxError).map((it) => it.owner));
  for (const { type, field } of draft.objectFields) {
    if (!draft.isExternal(type, field) || used.has(field) || unreadable.has(type)) continue;
    if (type.related.some((it) => it.members.has(field.name))) continue;
    const message = `${field.coordinate} is @External, but no @Key, @Requires, @Provides or interface uses it. Remove the field, or remove @External if this subgraph resolves it.`;
    problems.report("EXTERNAL_UNUSED", field, message, externalUseOf(type, field));
  }
};
