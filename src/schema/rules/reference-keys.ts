import { didYouMean } from "../../common/suggestions";
import { pathsOf, type ResolverBinding, type ResolvedEntity } from "../keys";
import type { Rule } from "./rule";

/** Every reference resolver has to serve at least one key. */
export const referenceKeys: Rule = ({ entities }, problems) => {
  for (const entity of entities.values()) {
    if (!entity.keys.every((key) => key.isValid)) continue;
    for (const binding of entity.bindings) {
      const { resolver } = binding;
      if (resolver.inherited && resolver.userResolver.kind === "static") continue;
      if (entity.keys.some((key) => key.resolvers.includes(binding))) continue;
      const message = `${resolver.origin} ${errorOf(binding, entity)}`;
      problems.report("REFERENCE_KEY_UNKNOWN", entity.type, message, resolver);
    }
  }
};

function errorOf(
  { named, keyText, resolver }: ResolverBinding,
  { type, keys }: ResolvedEntity,
): string {
  const texts = keys.map((key) => key.text);
  const list = texts.map((text) => JSON.stringify(text)).join(", ");
  if (keys.length === 0)
    return `is a reference resolver, but ${type.name} has no key. Add @Key to the class.`;
  if (named?.length === 0 && keyText !== undefined) {
    return `names the key ${JSON.stringify(keyText)}, which ${type.name} does not have.${didYouMean(keyText, texts) || ` Its keys are ${list}.`}`;
  }
  if (named && named.length !== 1) {
    const fit = named.length === 0 ? "no one key" : "more than one key";
    return `reads ${pathsOf(resolver).join(" and ")}, which fits ${fit} of ${type.name}: ${list}. Read all fields of one key, or name it with { key }.`;
  }
  if ((named ?? keys).every((key) => !key.resolvable)) {
    return "would never be called, because its key has resolvable: false. Remove the option or the resolver.";
  }
  return `would never be called, because other resolvers cover every key of ${type.name}. Remove it.`;
}
