import { isDeepStrictEqual } from "node:util";
import { useOf, type Member } from "../../model/declarations";
import { guardsOf, type Guard } from "../../model/guards";
import { originOf } from "../../model/user-resolvers";
import { nodeTypeOf } from "../../model/declarations";
import type { Draft } from "../draft";
import type { Rule } from "./rule";

export const connections: Rule = (draft, problems) => {
  for (const type of draft.types.values()) {
    for (const field of type.kind === "object" ? type.members.values() : []) {
      if (!field.target || (useOf(field, "external") ?? useOf(type, "external"))) continue;
      const error = pageErrorOf(field) ?? cursorLeakOf(field, draft);
      if (error) problems.report("CONNECTION_INVALID", field, error);
    }
  }
};

function pageErrorOf(field: Member): string | undefined {
  const { connection, userResolver, coordinate } = field;
  const takesPage =
    userResolver?.kind === "function"
      ? userResolver.page && (!connection || userResolver.page.connection === connection)
      : userResolver?.parameters.some(({ kind }) => kind === "page");
  if (takesPage && !connection)
    return `${originOf(field)} takes a page, but ${coordinate} does not return a connection. Give it the type that describeConnection() returned.`;
  if (!connection) return undefined;
  if (field.nullableByDepth!.length > 1)
    return `${coordinate} returns a list of ${connection.name}. A connection holds its own list, so remove the brackets.`;
  if (takesPage) return undefined;
  return `${coordinate} returns ${connection.name}, but its resolver does not take the page, so it would ignore the cursor. Give it a @PageArgs() parameter, or in a descriptor, that connection's \`page\` among its args.`;
}

/** Anyone can decode a cursor. */
function cursorLeakOf(field: Member, { possibleTypes }: Draft): string | undefined {
  const node = field.connection && nodeTypeOf(field.target);
  if (!node) return undefined;
  const isChecked = (guard: Guard): boolean =>
    guardsOf(field).some((it) => isDeepStrictEqual({ ...it, declaredOn: guard.declaredOn }, guard));
  const exposed = possibleTypes(node)
    .flatMap(({ members }) => [...members.values()])
    .find(
      (it) =>
        Object.hasOwn(field.connection!.cursor, it.property) && !guardsOf(it).every(isChecked),
    );
  return (
    exposed &&
    `The cursors of ${field.coordinate} hold ${exposed.coordinate}, which is guarded, and anyone can decode a cursor. Put the same guard on ${field.coordinate}, or sort by something else.`
  );
}
