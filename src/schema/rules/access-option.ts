import type { Requirements } from "../../model/directive-options";
import { directiveSpecs } from "../../model/directives";
import type { Rule } from "./rule";

export const accessOption: Rule = ({ elements, config }, problems) => {
  let isReported = config.access !== undefined;
  for (const { element } of elements) {
    for (const use of element.directives) {
      const { access, decorator } = directiveSpecs[use.name];
      if (!access) continue;
      const alternatives = (use.args.scopes ?? use.args.policies) as Requirements | undefined;
      if (
        alternatives &&
        (alternatives.length === 0 || alternatives.some((all) => all.length === 0))
      ) {
        problems.report(
          "ACCESS_REQUIREMENTS_EMPTY",
          element,
          `${decorator} has an empty list, which would refuse everyone or no one. Name at least one in each list, or use @Authenticated().`,
          use,
        );
      }
      if (isReported) continue;
      isReported = true;
      const enforce =
        "Pass access: (context) => ({ scopes, policies }) for the subgraph to enforce it";
      const message =
        config.printAccessDirectives === false
          ? `${decorator} is not printed, so no router can check it. ${enforce}.`
          : `${decorator} only asks the router to check, and many gateways ignore it. ${enforce}, or access: "gateway" if your router does.`;
      problems.report("ACCESS_OPTION_MISSING", element, message, use);
    }
  }
};
