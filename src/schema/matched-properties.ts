import { memberByProperty, type TypeDeclaration } from "../model/declarations";
import type { BatchDeclaration } from "../model/relations";
import type { Draft } from "./draft";

/** Pairs a parent's property with a row's. Undefined if `match` is a string and the parent's is ambiguous. */
export function matchedProperties(
  { match, roots }: BatchDeclaration,
  type: TypeDeclaration,
  { entities }: Draft,
): [parent: string, row: string][] | undefined {
  if (typeof match !== "string") return Object.entries(match ?? {});
  const named = new Set(roots.filter((it) => it !== undefined));
  if (named.size === 0) {
    for (const { selections } of entities.get(type)?.keys ?? []) {
      const [only, ...others] = selections;
      if (only?.member && others.length + only.children.length === 0)
        named.add(only.member.property);
    }
    if (!entities.has(type) && memberByProperty(type, "id")) named.add("id");
  }
  return named.size === 1 ? [[[...named][0]!, match]] : undefined;
}
