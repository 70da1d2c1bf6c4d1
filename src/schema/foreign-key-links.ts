// Finds the entity key that a foreign key refers to.
import { didYouMean } from "../common/suggestions";
import type { Member } from "../model/declarations";
import type { Draft } from "./draft";
import { allFields, isValidFieldSet, fieldPathOf, type FieldSetSelection } from "./field-sets";
import { pathNamesOf, type ResolvedKey } from "./keys";

export interface ForeignKeyLink {
  readonly key: ResolvedKey;
  /** Each leaf of the key, with the row's property that holds its value. */
  readonly sources: readonly (readonly [leaf: FieldSetSelection, property: string])[];
}

/** The link of a field that has a foreign key, or the reason why it is invalid. */
export function linkOf(
  { foreignKey, target }: Member,
  { entities }: Draft,
): ForeignKeyLink | string {
  const { properties } = foreignKey!;
  const keys =
    (target && entities.get(target)?.keys.filter((it) => isValidFieldSet(it.fieldSet))) ?? [];
  if (keys.length === 0) return `${target?.name} is not an entity. Give it a @Key.`;

  const links = keys.flatMap((key) => {
    const leaves = leavesOf(key);
    const given = typeof properties === "string" ? [properties] : Object.keys(properties);
    const sources = leaves.flatMap((leaf) => {
      if (typeof properties === "string") return [[leaf, properties] as const];
      const path = pathNamesOf(leaf).find((it) => given.includes(it));
      return path === undefined ? [] : [[leaf, properties[path]!] as const];
    });
    return sources.length === leaves.length && leaves.length === given.length
      ? { key, sources }
      : [];
  });
  // Among the keys "id" and "sku", "productSku" can only mean one.
  const named = links.filter(({ sources }) =>
    sources.every(([leaf, property]) =>
      normalizeName(property).endsWith(normalizeName(pathNamesOf(leaf)[0])),
    ),
  );
  const [link, otherLink] = links.length > 1 && named.length > 0 ? named : links;
  if (link && !otherLink) {
    const steps = link.sources.flatMap(([leaf]) => fieldPathOf(leaf));
    if (steps.every(({ member }) => member?.nullableByDepth?.length === 1)) return link;
    return `${link.key.fieldSet.label} holds a list. Write a resolver for the field.`;
  }

  const paths = keys.map((key) => leavesOf(key).map((leaf) => pathNamesOf(leaf)[0]));
  const forms = paths.map((it) => `{ ${it.map((path) => `"${path}": "…"`).join(", ")} }`);
  const unknown =
    typeof properties === "string"
      ? undefined
      : Object.keys(properties).find((it) => !paths.flat().includes(it));
  const hint = unknown === undefined ? "" : didYouMean(unknown, paths.flat());
  return `it fits ${link ? "several keys" : "no key"} of ${target!.name}.${hint} Name the row's property for each field of a key: ${forms.join(" or ")}.`;
}

function leavesOf({ fieldSet }: ResolvedKey): FieldSetSelection[] {
  return allFields(fieldSet.selections).filter(({ children }) => children.length === 0);
}

function normalizeName(name: string): string {
  return name.replaceAll(/[_.]/g, "").toLowerCase();
}
