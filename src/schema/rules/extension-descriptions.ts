import { useOf } from "../../model/declarations";
import type { Rule } from "./rule";

export const extensionDescriptions: Rule = ({ types }, problems) => {
  for (const type of types.values()) {
    const use = useOf(type, "extendKeyword");
    if (!use || type.description === undefined) continue;
    const message = `${type.name} has a description, which GraphQL does not allow after "extend". Remove it, or leave out keyword: true.`;
    problems.report("DIRECTIVE_INVALID", type, message, use);
  }
};
