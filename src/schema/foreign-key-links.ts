// Finds the entity key that a foreign key refers to.
import { didYouMean } from "../common/suggestions";
import type { Member } from "../model/declarations";
import type { Draft } from "./draft";
import { pathNamesOf, type SelectedField } from "./field-sets";
import type { ResolvedKey } from "./keys";

export interface ForeignKeyLink {
  readonly key: ResolvedKey;
  /** Each leaf of the key, with the row's property that holds its value. */
  readonly sources: readonly (readonly [leaf: SelectedField, property: string])[];
}

/** The link of a field that has a foreign key, or the reason why it is invalid. */
export function linkOf({ foreignKey, target }: Member, draft: Draft): ForeignKeyLink | string {
  const { properties } = foreignKey!;
  const keys = (target && draft.entities.get(target)?.keys.filter((it) => it.isValid)) ?? [];
  if (keys.length === 0) return `${target?.name} is not an entity. Give it a @Key.`;

  const links = keys.flatMap((key) => {
    const { leaves } = key;
    const given = typeof properties === "string" ? [properties] : Object.keys(properties);
    const sources = leaves.flatMap((leaf) => {
      if (typeof properties === "string") return [[leaf, properties] as const];
      const path = pathNamesOf(leaf).find((it) => given.includes(it));
      return path === undefined ? [] : [[leaf, properties[path]!] as const];
    });
    const fits = sources.length === leaves.length && leaves.length === given.length;
    return fits ? { key, sources } : [];
  });
  // Among the keys "id" and "sku", "productSku" can only mean one.
  const named = links.filter(({ sources }) =>
    sources.every(([leaf, property]) =>
      normalizeName(property).endsWith(normalizeName(pathNamesOf(leaf)[0])),
    ),
  );
  const [link, otherLink] = links.length > 1 && named.length > 0 ? named : links;
  if (link && !otherLink) {
    const steps = link.key.fields;
    if (steps.every(({ member }) => member?.nullableByDepth?.length === 1)) return link;
    return `${link.key.label} holds a list. Write a resolver for the field.`;
  }

  const paths = keys.map((key) => key.leaves.map((leaf) => pathNamesOf(leaf)[0]));
  const forms = paths.map((it) => `{ ${it.map((path) => `"${path}": "…"`).join(", ")} }`);
  const fields = typeof properties === "string" ? [] : Object.keys(properties);
  const unknown = fields.find((it) => !paths.flat().includes(it));
  const hint = unknown === undefined ? "" : didYouMean(unknown, paths.flat());
  return `it fits ${link ? "several keys" : "no key"} of ${target!.name}.${hint} Name the row's property for each field of a key: ${forms.join(" or ")}.`;
}

function normalizeName(name: string): string {
  return name.replaceAll(/[_.]/g, "").toLowerCase();
}
