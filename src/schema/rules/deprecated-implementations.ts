import type { Rule } from "./rule";

/** The GraphQL specification of September 2025 forbids it, and graphql-js 16 does not check it. */
export const deprecatedImplementations: Rule = ({ types }, problems) => {
  for (const type of types.values()) {
    for (const field of type.members.values()) {
      if (field.deprecationReason === undefined) continue;
      for (const { members } of type.related) {
        const implemented = members.get(field.name);
        if (!implemented || implemented.deprecationReason !== undefined) continue;
        const message = `${field.coordinate} is deprecated, but ${implemented.coordinate}, which it implements, is not. Newer routers refuse such a schema. Deprecate both, or neither.`;
        problems.warn("DEPRECATED_IMPLEMENTATION", field, message);
      }
    }
  }
};
