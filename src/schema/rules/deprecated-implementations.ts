import type { Member } from "../../model/declarations";
import type { Rule } from "./rule";

/** The GraphQL specification of September 2025 forbids it, and graphql-js 16 does not check it. */
export const deprecatedImplementations: Rule = ({ types }, problems) => {
  for (const type of types.values()) {
    if (type.related.length === 0) continue;
    for (const field of [...type.members.values()].filter(isDeprecated)) {
      for (const { members } of type.related) {
        const implemented = members.get(field.name);
        if (!implemented || isDeprecated(implemented)) continue;
        const message = `${field.coordinate} is deprecated, but ${implemented.coordinate}, which it implements, is not. Newer routers refuse such a schema. Deprecate both, or neither.`;
        problems.warn("DEPRECATED_IMPLEMENTATION", field, message);
      }
    }
  }
};

function isDeprecated({ deprecationReason, customDirectives }: Member): boolean {
  return (
    deprecationReason !== undefined || customDirectives.some((it) => it.name.value === "deprecated")
  );
}
