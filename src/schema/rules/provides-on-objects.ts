import { isComposite } from "../../model/declarations";
import { applicationsOf, type Rule } from "./rule";

export const providesOnObjects: Rule = (draft, problems) => {
  for (const { member, element, use } of applicationsOf(draft, "provides")) {
    if (!member?.target || isComposite(member.target)) continue;
    const message = `@Provides names fields of what ${element.coordinate} returns, but ${member.target.name} has no fields. Move it to a field that returns an entity, or remove it.`;
    problems.report("PROVIDES_ON_LEAF", element, message, use);
  }
};
