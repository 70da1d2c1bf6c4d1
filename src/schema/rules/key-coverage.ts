import type { Rule } from "./rule";

export const keyCoverage: Rule = ({ entities }, problems) => {
  for (const { type, keys, bindings } of entities.values()) {
    // A resolver with an ambiguous key is reported by another rule, and may be meant for this key.
    const mustCoverAll =
      bindings.length > 0 && bindings.every(({ named }) => !named || named.length === 1);
    for (const { label, text, use, isValid, resolvable, resolvers } of keys) {
      if (resolvers.length > 1) {
        const origins = resolvers.map(({ resolver }) => resolver.origin).join(" and ");
        const message = `${label} has more than one reference resolver: ${origins}. Remove one, or give each its own key with { key }.`;
        problems.report("KEY_COVERED_TWICE", type, message, resolvers[1]!.resolver);
      } else if (mustCoverAll && resolvable && isValid && resolvers.length === 0) {
        const message = `${label} has no reference resolver, though ${type.name} has one for another key. Add @ReferenceResolver({ key: ${JSON.stringify(text)} }), or mark the key { resolvable: false }.`;
        problems.report("KEY_UNCOVERED", type, message, use);
      }
    }
  }
};
