// What the rules about @external share.
import { useOf, type Member, type TypeDeclaration } from "../../model/declarations";
import type { Draft } from "../draft";
import { allFields } from "../field-sets";

/** Key fields of an `@extends` type were marked external in Federation 1, and still count as local. */
function extensionKeyFields({ fieldSets }: Draft): Set<Member | undefined> {
  const keys = fieldSets.filter(
    ({ use, owner }) =>
      use.name === "key" && (useOf(owner, "extends") ?? useOf(owner, "extendKeyword")),
  );
  const fields = keys.flatMap(({ selections }) =>
    allFields(selections).map(({ member }) => member),
  );
  return new Set(fields.filter((member) => member && useOf(member, "external")));
}

export function prepareIsExternal(
  draft: Draft,
): (type: TypeDeclaration, member: Member | undefined) => boolean {
  const local = extensionKeyFields(draft);
  return (type, member) =>
    member !== undefined &&
    !local.has(member) &&
    (useOf(member, "external") ?? useOf(type, "external")) !== undefined;
}
