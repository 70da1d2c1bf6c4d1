import type { CacheControlOptions } from "../../model/directive-options";
import { applicationsOf, type Rule } from "./rule";

export const cacheHints: Rule = (draft, problems) => {
  for (const { element, use } of applicationsOf(draft, "cacheControl")) {
    const { maxAge, inheritMaxAge } = use.args as CacheControlOptions;
    if (maxAge === undefined || (maxAge >= 0 && !inheritMaxAge)) continue;
    const error =
      maxAge < 0
        ? "a negative maxAge. Use 0 for a value that must not be cached."
        : "both maxAge and inheritMaxAge. Keep one.";
    problems.report("CACHE_CONTROL_INVALID", element, `@CacheControl has ${error}`, use);
  }
};
