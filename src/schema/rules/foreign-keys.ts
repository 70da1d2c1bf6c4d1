import { useOf, externalUseOf, type Member, type TypeDeclaration } from "../../model/declarations";
import { originOf } from "../../model/user-resolvers";
import type { Draft } from "../draft";
import { linkOf } from "../foreign-key-links";
import { listOf, missingFields } from "./missing-reference-resolvers";
import type { Rule } from "./rule";

export const foreignKeys: Rule = (draft, problems) => {
  for (const type of draft.types.values()) {
    for (const field of type.members.values()) {
      if (!field.foreignKey || !field.target) continue;
      const error = errorOf(type, field, draft);
      const message = `${field.coordinate} has a foreign key, but ${error}`;
      if (error) problems.report("FOREIGN_KEY_INVALID", field, message, field.foreignKey);
    }
  }
};

function errorOf(type: TypeDeclaration, field: Member, draft: Draft): string | undefined {
  const target = field.target!;
  if (field.userResolver) return `${originOf(field)} resolves it too. Remove one of them.`;
  if (externalUseOf(type, field))
    return "it is @External, so another subgraph resolves it. Remove one of them.";
  if (field.nullableByDepth!.length > 2) return "it is a list of lists. Write a resolver for it.";
  const link = linkOf(field, draft);
  if (typeof link === "string") return link;
  const { resolvers, label, selections } = link.key;
  if (resolvers.length > 0) return undefined;

  const remedy = `Give ${target.name} a reference resolver for ${label}`;
  if (target.kind !== "object")
    return `a key does not say which type of ${target.name} it belongs to. ${remedy}.`;
  if (useOf(field, "provides"))
    return `the key alone lacks the fields that @Provides promises. ${remedy}, or write a resolver for the field.`;
  const missing = missingFields(target, selections, draft);
  if (missing.length === 0) return undefined;
  return `nothing would load ${listOf(missing)}. ${remedy}, or remove what this subgraph does not serve.`;
}
