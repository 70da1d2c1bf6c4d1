import { isValidFieldSet } from "../field-sets";
import type { Rule } from "./rule";

export const keyCoverage: Rule = ({ entities }, problems) => {
  for (const { type, keys, bindings } of entities.values()) {
    // A resolver with an ambiguous key is reported by another rule, and may be meant for this key.
    const isUnambiguous = bindings.every(({ named }) => named === undefined || named.length === 1);
    for (const { fieldSet, resolvable, resolvers } of keys) {
      if (resolvers.length > 1) {
        const origins = resolvers.map(({ resolver }) => resolver.origin).join(" and ");
        const message = `${fieldSet.label} has more than one reference resolver: ${origins}. Remove one, or give each its own key with { key }.`;
        problems.report("KEY_COVERED_TWICE", type, message, resolvers[1]!.resolver);
      } else if (
        resolvable &&
        resolvers.length === 0 &&
        bindings.length > 0 &&
        isUnambiguous &&
        isValidFieldSet(fieldSet)
      ) {
        const message = `${fieldSet.label} has no reference resolver, though ${type.name} has one for another key. Add @ReferenceResolver({ key: ${JSON.stringify(fieldSet.text)} }), or mark the key { resolvable: false }.`;
        problems.report("KEY_UNCOVERED", type, message, fieldSet.use);
      }
    }
  }
};
