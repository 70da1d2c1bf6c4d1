import { useOf } from "../../model/declarations";
import { directiveSpecs } from "../../model/directives";
import { prepareIsExternal } from "./externals";
import { applicationsOf, type Rule } from "./rule";

export const externalConflicts: Rule = (draft, problems) => {
  if (draft.version === "1") return;
  const isExternal = prepareIsExternal(draft);
  for (const { type, member, element, use } of [
    ...applicationsOf(draft, "provides"),
    ...applicationsOf(draft, "override"),
  ]) {
    if (use.name === "override" ? !useOf(element, "external") : !isExternal(type!, member))
      continue;
    const message = `${element.coordinate} has both @External and ${directiveSpecs[use.name].decorator}, which is for a field that this subgraph resolves. Remove one.`;
    problems.report("EXTERNAL_CONFLICT", element, message, use);
  }
};
