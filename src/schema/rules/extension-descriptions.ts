import { applicationsOf, type Rule } from "./rule";

export const extensionDescriptions: Rule = (draft, problems) => {
  for (const { element, use } of applicationsOf(draft, "extendKeyword")) {
    if (element.description === undefined) continue;
    const message = `${element.name} has a description, which GraphQL does not allow after "extend". Remove it, or leave out keyword: true.`;
    problems.report("DIRECTIVE_INVALID", element, message, use);
  }
};
