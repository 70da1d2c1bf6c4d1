import { lineageOf } from "../../common/classes";
import { memberByProperty, useOf } from "../../model/declarations";
import type { Draft } from "../draft";
import { Problems } from "../problems";
import { readUnlistedResolvers, resolvesFields } from "../type-graphql/reader";
import { unlistedGuards } from "./guards/unapplied-guards";
import type { Rule } from "./rule";

/** type-graphql uses every field resolver that has been loaded. Here a build uses those that it lists. */
export const unlistedResolvers: Rule = (draft, problems) => {
  const { config, types } = draft;
  const unlisted = new Map<unknown, ReturnType<typeof readUnlistedResolvers>>();
  for (const resolver of readUnlistedResolvers(config.resolvers ?? [], (target) =>
    lineageOf(target).some(resolvesFields),
  ))
    unlisted.set(resolver.target, [...(unlisted.get(resolver.target) ?? []), resolver]);

  if (unlisted.size === 0) return;
  const reported = coordinatesOfLostGuards(draft);

  for (const type of types.values()) {
    if (type.kind !== "object") continue;
    const ancestry = new Set(
      [type, ...type.related].flatMap((it) => (it.class ? lineageOf(it.class) : [])),
    );
    for (const resolver of [...ancestry].flatMap((it) => unlisted.get(it) ?? [])) {
      for (const { name, property } of resolver.fields) {
        const field = type.members.get(name) ?? memberByProperty(type, property);
        const isResolvedOtherwise =
          field &&
          ((field.userResolver?.kind ?? "source") !== "source" ||
            field.foreignKey ||
            useOf(field, "external") ||
            useOf(type, "external"));
        if (isResolvedOtherwise || reported.has(field?.coordinate)) continue;
        const subject = field ?? { coordinate: `${type.name}.${name}`, site: type.site };
        const outcome = field ? "is served straight from the row" : "is not in the schema";
        const message = `${resolver.class.name} is loaded, but is not in \`resolvers\`, so ${resolver.class.name}.${property} is never called and ${subject.coordinate} ${outcome}. List the class. If it belongs to another subgraph, accept this warning.`;
        problems.warn("RESOLVER_NOT_LISTED", subject, message);
      }
    }
  }
};

/** These fields have a warning already, with the same remedy. */
function coordinatesOfLostGuards(draft: Draft): Set<string | undefined> {
  const found = new Problems();
  unlistedGuards(draft, found);
  return new Set(found.conclude({ name: draft.config.name }).map((it) => it.coordinate));
}
