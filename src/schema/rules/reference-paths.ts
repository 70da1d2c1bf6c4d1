import { didYouMean } from "../../common/suggestions";
import { allFields, isValidFieldSet } from "../field-sets";
import { findPath, pathsOf, pathNamesOf } from "../keys";
import type { Rule } from "./rule";

export const referencePaths: Rule = ({ entities }, problems) => {
  for (const { type, keys, required } of entities.values()) {
    if (![...keys.map((key) => key.fieldSet), ...required].every(isValidFieldSet)) continue;
    for (const { fieldSet, resolvers } of keys) {
      const arriving = [fieldSet, ...required];
      for (const { resolver, named } of resolvers) {
        for (const path of pathsOf(resolver).filter((it) => !findPath(it, arriving))) {
          const candidates = named ? arriving : [...keys.map((key) => key.fieldSet), ...required];
          const paths = [
            ...new Set(
              candidates.flatMap((it) => allFields(it.selections)).map((it) => pathNamesOf(it)[0]),
            ),
          ];
          const source = named ? fieldSet.label : `any key of ${type.name}`;
          const remedy = didYouMean(path, paths) || ` What can arrive: ${paths.join(", ")}.`;
          const message = `${resolver.origin} reads @Reference(${JSON.stringify(path)}), which is not in ${source} or in any @Requires, so it would never arrive.${remedy}`;
          problems.report("REFERENCE_PATH_UNAVAILABLE", type, message, resolver);
        }
      }
    }
  }
};
