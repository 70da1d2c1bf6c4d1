import { useOf } from "../../model/declarations";
import { directiveSpecs } from "../../model/directives";
import { applicationsOf, type Rule } from "./rule";

export const externalConflicts: Rule = (draft, problems) => {
  if (draft.version === "1") return;
  const applications = [...applicationsOf(draft, "provides"), ...applicationsOf(draft, "override")];
  for (const { type, member, element, use } of applications) {
    if (use.name === "override" ? !useOf(element, "external") : !draft.isExternal(type!, member))
      continue;
    const message = `${element.coordinate} has both @External and ${directiveSpecs[use.name].decorator}, which is for a field that this subgraph resolves. Remove one.`;
    problems.report("EXTERNAL_CONFLICT", element, message, use);
  }
};
