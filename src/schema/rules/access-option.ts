import type { Requirements } from "../../model/directive-options";
import { directiveSpecs } from "../../model/directives";
import type { Rule } from "./rule";

export const accessOption: Rule = ({ applications, config }, problems) => {
  const guards = applications.filter(({ use }) => directiveSpecs[use.name].access);
  for (const [index, { element, use }] of guards.entries()) {
    const { decorator } = directiveSpecs[use.name];
    const alternatives = (use.args.scopes ?? use.args.policies) as Requirements | undefined;
    if (alternatives?.length === 0 || alternatives?.some((all) => all.length === 0)) {
      const message = `${decorator} has an empty list, which would refuse everyone or no one. Name at least one in each list, or use @Authenticated().`;
      problems.report("ACCESS_REQUIREMENTS_EMPTY", element, message, use);
    }
    if (index > 0 || config.access !== undefined) continue;
    const enforce =
      "Pass access: (context) => ({ scopes, policies }) for the subgraph to enforce it";
    const message =
      config.printAccessDirectives === false
        ? `${decorator} is not printed, so no router can check it. ${enforce}.`
        : `${decorator} only asks the router to check, and many gateways ignore it. ${enforce}, or access: "gateway" if your router does.`;
    problems.report("ACCESS_OPTION_MISSING", element, message, use);
  }
};
