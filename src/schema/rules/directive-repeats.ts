import { directiveSpecs } from "../../model/directives";
import type { Rule } from "./rule";

export const directiveRepeats: Rule = ({ elements, types }, problems) => {
  for (const { element } of elements) {
    element.directives.forEach((use, index) => {
      const { decorator, repeatable } = directiveSpecs[use.name];
      if (!repeatable && element.directives[index - 1]?.name === use.name) {
        problems.report(
          "DIRECTIVE_REPEATED",
          element,
          `${element.coordinate} has ${decorator} twice, with different arguments. Keep one.`,
          use,
        );
      }
      if (directiveSpecs[use.name].since && types.has(`@${use.printedAs}`)) {
        problems.report(
          "NAME_TAKEN",
          element,
          `${decorator} prints @${use.printedAs}, and so does a custom directive of this subgraph. Rename the custom one, or give federation's another name with importAs.`,
          use,
        );
      }
    });
  }
};
