// Operations that ask for every field of a schema, with random arguments.
import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
} from "graphql";

export function operationsOf(schema, dice) {
  let aliases = 0;

  function literal(type, depth) {
    if (!isNonNullType(type) && dice.chance(10)) return "null";
    const inner = getNullableType(type);
    if (isListType(inner)) return `[${dice.times(0, 2, () => literal(inner.ofType, depth))}]`;
    if (isInputObjectType(inner))
      return `{ ${values(Object.values(inner.getFields()), depth + 1)} }`;
    return dice.pick(
      { String: ['"sent"', '""'], Money: ["1", "2"], Colour: ["Red", "Green"] }[inner.name],
    );
  }

  function values(definitions, depth) {
    const isRequired = (it) => isNonNullType(it.type) && it.defaultValue === undefined;
    const given = definitions.filter((it) => isRequired(it) || (depth < 3 && dice.chance(60)));
    return given.map(({ name, type }) => `${name}: ${literal(type, depth)}`).join(", ");
  }

  function field({ name, args, type }, depth) {
    const named = getNamedType(type);
    if (depth > 1 && !isLeafType(named)) return "";
    const given = values(args, 0);
    const below = isLeafType(named) ? "" : selection(named, depth + 1);
    return `${name}_${++aliases}: ${name}${given && `(${given})`} ${below}`;
  }

  function selection(type, depth) {
    const fields = Object.values(type.getFields?.() ?? {});
    // Asking again shows what the first answer did to its root and its arguments.
    const again = fields.filter((it) => isLeafType(getNamedType(it.type)) && dice.chance(40));
    const fragments = isAbstractType(type)
      ? schema.getPossibleTypes(type).map((it) => `... on ${it.name} ${selection(it, depth + 1)}`)
      : [];
    const parts = [...fields, ...again].map((it) => field(it, depth));
    return `{ __typename ${parts.join(" ")} ${fragments.join(" ")} }`;
  }

  return [
    selection(schema.getQueryType(), 0),
    `mutation ${selection(schema.getMutationType(), 0)}`,
  ];
}
