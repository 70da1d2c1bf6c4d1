import { useOf } from "../../model/declarations";
import { directiveSpecs } from "../../model/directives";
import type { Rule } from "./rule";

export const directiveRepeats: Rule = ({ applications, types }, problems) => {
  for (const { element, use } of applications) {
    const { decorator, repeatable, since } = directiveSpecs[use.name];
    if (!repeatable && useOf(element, use.name) !== use) {
      const message = `${element.coordinate} has ${decorator} twice, with different arguments. Keep one.`;
      problems.report("DIRECTIVE_REPEATED", element, message, use);
    }
    if (since && types.has(`@${use.printedAs}`)) {
      const message = `${decorator} prints @${use.printedAs}, and so does a custom directive of this subgraph. Rename the custom one, or give federation's another name with importAs.`;
      problems.report("NAME_TAKEN", element, message, use);
    }
  }
};
