import { didYouMean } from "../../common/suggestions";
import { findPath, pathNamesOf } from "../field-sets";
import { pathsOf } from "../keys";
import type { Rule } from "./rule";

export const referencePaths: Rule = ({ entities }, problems) => {
  for (const { type, keys, required } of entities.values()) {
    if (![...keys, ...required].every((it) => it.isValid)) continue;
    for (const key of keys) {
      for (const { resolver, named } of key.resolvers) {
        for (const path of pathsOf(resolver).filter((it) => !findPath(it, [key, ...required]))) {
          const fields = [...(named ? [key] : keys), ...required].flatMap((it) => it.fields);
          const paths = [...new Set(fields.map((it) => pathNamesOf(it)[0]))];
          const source = named ? key.label : `any key of ${type.name}`;
          const remedy = didYouMean(path, paths) || ` What can arrive: ${paths.join(", ")}.`;
          const message = `${resolver.origin} reads @Reference(${JSON.stringify(path)}), which is not in ${source} or in any @Requires, so it would never arrive.${remedy}`;
          problems.report("REFERENCE_PATH_UNAVAILABLE", type, message, resolver);
        }
      }
    }
  }
};
