import type { Rule } from "./rule";

export const authChecker: Rule = ({ elements, entities, config }, problems) => {
  if (config.authChecker) return;
  const remedy = "has @Authorized, so buildSubgraph needs the option `authChecker`.";
  const field = elements.find(({ member }) => member?.roles)?.member;
  if (field)
    return problems.report(
      "AUTH_CHECKER_MISSING",
      field,
      `${field.origin ?? field.coordinate} ${remedy}`,
    );
  for (const { type, bindings } of entities.values()) {
    const guarded = bindings.find(({ resolver }) => resolver.roles)?.resolver;
    if (guarded)
      return problems.report("AUTH_CHECKER_MISSING", type, `${guarded.origin} ${remedy}`, guarded);
  }
};
