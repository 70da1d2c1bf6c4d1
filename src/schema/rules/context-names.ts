import { applicationsOf, type Rule } from "./rule";

export const contextNames: Rule = (draft, problems) => {
  for (const { element, use } of applicationsOf(draft, "context")) {
    if (/^[A-Za-z][A-Za-z\d]*$/.test(use.args.name as string)) continue;
    const message = `${JSON.stringify(use.args.name)} is not a name for @FederationContext. Use letters and digits only, starting with a letter.`;
    problems.report("CONTEXT_NAME_INVALID", element, message, use);
  }
};
