import { useOf, type Member } from "../../model/declarations";
import { allFields } from "../field-sets";
import { contextSelections } from "./contexts";
import { prepareIsExternal } from "./externals";
import type { Rule } from "./rule";

export const externalsAreUsed: Rule = (draft, problems) => {
  if (draft.version === "1") return;
  const used = new Set<Member | undefined>();
  for (const { selections } of [
    ...draft.fieldSets,
    ...contextSelections(draft).flatMap((it) => it.providers),
  ]) {
    for (const { parent, node } of allFields(selections)) {
      for (const type of [parent, ...draft.possibleTypes(parent)])
        used.add(type.members.get(node.name.value));
    }
  }
  // A field set that does not parse may be the one that was meant to use the field.
  const unreadable = new Set(draft.fieldSets.filter((it) => it.syntaxError).map((it) => it.owner));
  const isExternal = prepareIsExternal(draft);
  for (const { type, member, place } of draft.elements) {
    if (place !== "objectField" || !type || !member || !isExternal(type, member)) continue;
    if (
      used.has(member) ||
      unreadable.has(type) ||
      type.related.some((it) => it.members.has(member.name))
    )
      continue;
    const message = `${member.coordinate} is @External, but no @Key, @Requires, @Provides or interface uses it. Remove the field, or remove @External if this subgraph resolves it.`;
    problems.report(
      "EXTERNAL_UNUSED",
      member,
      message,
      useOf(member, "external") ?? useOf(type, "external"),
    );
  }
};
