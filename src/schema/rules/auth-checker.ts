import type { Rule } from "./rule";

export const authChecker: Rule = ({ fields, entities, config }, problems) => {
  if (config.authChecker) return;
  const remedy = "has @Authorized, so buildSubgraph needs the option `authChecker`.";
  const field = fields.find(({ roles }) => roles);
  if (field) {
    const message = `${field.origin ?? field.coordinate} ${remedy}`;
    return problems.report("AUTH_CHECKER_MISSING", field, message);
  }
  for (const { type, bindings } of entities.values()) {
    const guarded = bindings.find(({ resolver }) => resolver.roles)?.resolver;
    if (guarded)
      return problems.report("AUTH_CHECKER_MISSING", type, `${guarded.origin} ${remedy}`, guarded);
  }
};
