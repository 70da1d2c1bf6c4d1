import { isDeepStrictEqual } from "node:util";
import { filteredProperty } from "../../connections/columns";
import { isComposite, memberByProperty, nodeTypeOf, externalUseOf } from "../../model/declarations";
import type { Member } from "../../model/declarations";
import { guardsOf, type Guard } from "../../model/guards";
import { rowPropertiesOf, type ConnectionConfig } from "../../model/relations";
import { originOf } from "../../model/user-resolvers";
import type { Draft } from "../draft";
import type { Rule } from "./rule";

export const connections: Rule = (draft, problems) => {
  for (const { type, field } of draft.objectFields) {
    if (!field.target || externalUseOf(type, field)) continue;
    const error = pageErrorOf(field) ?? leakOf(field, draft) ?? orderErrorOf(field);
    if (error) problems.report("CONNECTION_INVALID", field, error);
    const part = field.connection && revealingPartOf(field.connection);
    const node = part && nodeTypeOf(field.target);
    if (!node || !draft.possibleTypes(node).some((it) => it.rowGuards.length > 0)) continue;
    const message = `The ${part} of ${field.coordinate} can tell a client about the rows that the @RowGuard of ${node.name} denies. Leave those out in the resolver's own condition, and then pass acceptWarnings: { GUARD_NOT_APPLIED: ["${field.coordinate}"] }.`;
    problems.warn("GUARD_NOT_APPLIED", field, message);
  }
};

/** A row guard takes rows out of a page, but the page's length and `hasNextPage` still show them. */
function revealingPartOf(connection: ConnectionConfig): string | undefined {
  const { totalCount, filter, orders = {}, cursor } = connection;
  if (totalCount) return "totalCount";
  if (filter) return "filter";
  const sorted = Object.values(orders).flatMap(Object.keys);
  return sorted.some((it) => !Object.hasOwn(cursor, it)) ? "order" : undefined;
}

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

/** Anyone can decode a cursor, and a filter finds a value out by trying. */
function leakOf(field: Member, { possibleTypes }: Draft): string | undefined {
  const node = field.connection && nodeTypeOf(field.target);
  if (!node) return undefined;
  const { cursor, orders = {}, filter = {} } = field.connection!;
  const sorted = Object.values(orders).flatMap(Object.keys);
  const isChecked = (guard: Guard): boolean =>
    guard.kind === "row" ||
    guardsOf(field).some((it) => isDeepStrictEqual({ ...it, declaredOn: guard.declaredOn }, guard));
  const filtered = Object.keys(filter)
    .flatMap((it) => memberByProperty(node, it) ?? [])
    .map(filteredProperty);
  for (const member of possibleTypes(node).flatMap(({ members }) => [...members.values()])) {
    const { property, coordinate, userResolver, middlewares } = member;
    const isInCursor = Object.hasOwn(cursor, property);
    const stored = [property, ...rowPropertiesOf(member.foreignKey?.properties)];
    const isSorted = isInCursor || stored.some((it) => sorted.includes(it));
    if (!isSorted && !stored.some((it) => filtered.includes(it))) continue;
    const use = isSorted
      ? `The cursors of ${field.coordinate} hold`
      : `The filter of ${field.coordinate} has`;
    const risk = isSorted ? "anyone can decode a cursor" : "a filter reveals what it tests";
    const otherwise = `${isSorted ? "sort" : "filter"} by something else`;
    if (!guardsOf(member).every(isChecked))
      return `${use} ${coordinate}, which is guarded, and ${risk}. Put the same guard on ${field.coordinate}, or ${otherwise}.`;
    if (!isInCursor && (userResolver ?? middlewares.find((it) => !field.middlewares.includes(it))))
      return `${use} ${coordinate}, whose ${userResolver ? "resolver" : "middleware"} may hide or change the stored value, and ${risk}. Make it a plain field, or ${otherwise}.`;
  }
  return undefined;
}

/** Only a property with one value can be sorted by. */
function orderErrorOf({ connection, target, coordinate }: Member): string | undefined {
  const node = connection && nodeTypeOf(target);
  if (!node) return undefined;
  const { cursor, orders = {} } = connection;
  for (const name of Object.values(orders).flatMap(Object.keys)) {
    const member = memberByProperty(node, name) ?? node.members.get(name);
    if (!member || Object.hasOwn(cursor, name)) continue;
    const start = `An order of ${coordinate} has "${name}", which is`;
    const [stored = member.property] = rowPropertiesOf(member.foreignKey?.properties);
    const isList = (member.nullableByDepth?.length ?? 0) > 1;
    if (isList || (!member.foreignKey && member.target && isComposite(member.target)))
      return `${start} not a scalar or an enum. Sort by a property of the row that is one.`;
    if (stored !== name)
      return `${start} the name of a field and not of its property. Write "${stored}".`;
  }
  return undefined;
}
