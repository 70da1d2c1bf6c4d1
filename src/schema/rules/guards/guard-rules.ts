import type { Rule } from "../rule";
import { guardedKeyFields } from "./guarded-key-fields";
import { inputGuards, unlistedGuards } from "./unapplied-guards";
import { unguardedEntities } from "./unguarded-entities";

/** The checks for guards that do not do what they seem to. */
export const guardRules: readonly Rule[] = [
  unlistedGuards,
  inputGuards,
  unguardedEntities,
  guardedKeyFields,
];
