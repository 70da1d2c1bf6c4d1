import type { Member } from "../../model/declarations";
import { isObject } from "../../common/instances";

/**
 * graphql-js hands a default on untouched, so it must already be what a client would have caused by
 * sending it: under the schema's names, in a list where the type is one, and with the defaults of
 * its own fields.
 */
export function defaultValueOf(member: Member, enclosing: readonly Member[] = []): unknown {
  if (enclosing.includes(member)) {
    throw new Error(
      `The default of ${member.coordinate} leads back to itself. Give that field a value inside the default.`,
    );
  }
  return coerce(member.value, member, 0, [...enclosing, member]);
}

function coerce(
  value: unknown,
  member: Member,
  level: number,
  enclosing: readonly Member[],
): unknown {
  const { levels = [true], target } = member;
  if (value === null || value === undefined) return value;
  if (level < levels.length - 1) {
    const items: unknown[] = Array.isArray(value) ? value : [value];
    return items.map((item) => coerce(item, member, level + 1, enclosing));
  }
  if (target?.kind !== "input" || !isObject(value)) return value;
  const fields = Object.create(null) as Record<string, unknown>;
  for (const field of target.members.values()) {
    const given = Object.hasOwn(value, field.property) ? value[field.property] : undefined;
    if (given !== undefined) fields[field.name] = coerce(given, field, 0, enclosing);
    else if (field.value !== undefined) fields[field.name] = defaultValueOf(field, enclosing);
  }
  return fields;
}
