// Records the guards that apply to each type, field and key, for `guardsOf` and `keyGuardsOf`.
import { inspect } from "node:util";
import {
  nodeTypeOf,
  type Declaration,
  type Member,
  type TypeDeclaration,
} from "../model/declarations";
import type { Requirements } from "../model/directive-options";
import { directiveSpecs } from "../model/directives";
import type { Guard, GuardExtensions } from "../model/guards";
import type { Draft } from "./draft";
import { linkOf } from "./foreign-key-links";
import { sameKeyOf } from "./keys";

export function recordGuards(draft: Draft): void {
  const { types, entities, config } = draft;
  const enforced = typeof config.access === "function";
  const directivesOf = (element: Declaration | undefined): Guard[] =>
    (element?.directives ?? [])
      .filter(({ name }) => directiveSpecs[name].access)
      .map(({ name, args }) => {
        const requirements = (args.scopes ?? args.policies) as Requirements | undefined;
        return {
          kind: name as Guard["kind"],
          ...(requirements && { requirements }),
          declaredOn: element!.coordinate,
          enforced,
        };
      });

  const guardsOfType = (type: TypeDeclaration | undefined): Guard[] => [
    ...directivesOf(type),
    ...rowGuardOf(type),
  ];

  for (const type of types.values()) {
    const ofType = guardsOfType(type);
    if (ofType.length > 0) extend(type, { subgraftGuards: ofType });

    const keys = (entities.get(type)?.keys ?? [])
      .filter((key) => key.resolvable)
      .map(({ text, resolvers: [binding] }) => ({
        key: text,
        guards: [...ofType, ...authorized(binding?.resolver.roles, type)],
      }));
    if (keys.some(({ guards }) => guards.length > 0)) extend(type, { subgraftKeyGuards: keys });

    if (type.kind !== "object") continue;
    for (const field of type.members.values()) {
      const node = field.connection && nodeTypeOf(field.target);
      const guards = [
        ...authorized(field.roles, field),
        ...referenceGuardsOf(field, draft),
        ...directivesOf(field),
        ...ofType,
        ...(field.target === type ? [] : guardsOfType(field.target)),
        ...(node ? draft.possibleTypes(node).flatMap(rowGuardOf) : []),
      ];
      if (guards.length > 0) extend(field, { subgraftGuards: guards });
    }
  }
}

/** A foreign key goes through its entity's reference resolver, and those of the implementations. */
function referenceGuardsOf(field: Member, draft: Draft): Guard[] {
  const link = field.foreignKey && linkOf(field, draft);
  if (typeof link !== "object") return [];
  return [...new Set([field.target!, ...draft.possibleTypes(field.target!)])].flatMap((type) => {
    const key = sameKeyOf(draft.entities.get(type), link.key);
    return authorized(key?.resolvers[0]?.resolver.roles, type);
  });
}

/** What a row guard checks is unknown, so several are recorded as one. */
function rowGuardOf(type: TypeDeclaration | undefined): Guard[] {
  const isGuarded = type?.kind === "object" && type.rowGuards.length > 0;
  return isGuarded ? [{ kind: "row", declaredOn: type.name, enforced: true }] : [];
}

function authorized(roles: readonly unknown[] | undefined, { coordinate }: Declaration): Guard[] {
  if (!roles) return [];
  const texts = roles.map((role) =>
    typeof role === "string" || typeof role === "function" ? String(role) : inspect(role),
  );
  return [{ kind: "authorized", roles: texts, declaredOn: coordinate, enforced: true }];
}

function extend(element: Declaration, extensions: GuardExtensions): void {
  element.extensions = { ...element.extensions, ...extensions };
}
