import type { Rule } from "../rule";

/** The checks for guards that do not do what they seem to. */
export const guardRules: readonly Rule[] = [];
