import { isDeepStrictEqual } from "node:util";
import type { GraphQLScalarType } from "graphql";
import type { Member } from "../../model/declarations";
import { isObject } from "../../common/instances";
import { ownOrInherited } from "./literals";

/**
 * graphql-js does not coerce default values, so this does: the result is parsed by its scalar, uses
 * schema names, is wrapped in a list where the type is one, and has its fields' defaults.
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
  const { nullableByDepth = [true], target } = member;
  if (value === null || value === undefined) return value;
  if (level < nullableByDepth.length - 1) {
    const items: unknown[] = Array.isArray(value) ? value : [value];
    return items.map((item) => coerce(item, member, level + 1, enclosing));
  }
  if (target?.scalar) return roundTrip(value, target.scalar);
  if (target?.kind !== "input" || !isObject(value)) return value;
  const fields = Object.create(null) as Record<string, unknown>;
  for (const field of target.members.values()) {
    const given = ownOrInherited(value, field.property);
    if (given !== undefined) fields[field.name] = coerce(given, field, 0, enclosing);
    else if (field.value !== undefined) fields[field.name] = defaultValueOf(field, enclosing);
  }
  return fields;
}

/** The value stays as it is where the scalar cannot read back what it writes. */
function roundTrip(value: unknown, scalar: GraphQLScalarType): unknown {
  try {
    const printed = scalar.serialize(value);
    const parsed = scalar.parseValue(printed);
    return isDeepStrictEqual(scalar.serialize(parsed), printed) ? parsed : value;
  } catch {
    return value;
  }
}
