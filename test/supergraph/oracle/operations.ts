import {
  doTypesOverlap,
  getNamedType,
  isCompositeType,
  isUnionType,
  parse,
  validate,
} from "graphql";
import type { Dice } from "../../execution/dice";

/** Among them are keys, required fields, and what a gateway or JavaScript may use itself. */
const aliases = "x y id sku text0 link0 title constructor __proto__ id_2 text0__1".split(" ");
const variableTypes = {
  yes: "Boolean!",
  no: "Boolean = false",
  n: "Int",
  representations: "Int = 2",
};
const keyFields = ["id", "sku", "code", "region"];
export const variableValues = { yes: true, n: 1 };

export function randomOperation(schema, dice: Dice) {
  for (;;) {
    const query = attempt(schema, dice);
    if (validate(schema, parse(query)).length === 0) return { query, variables: variableValues };
  }
}

function attempt(schema, dice: Dice) {
  const composites = Object.values(schema.getTypeMap()).filter(
    (type) => isCompositeType(type) && !type.name.startsWith("__"),
  );
  const fragments = [];
  let unique = 0;

  const condition = () =>
    dice.chance(12)
      ? ` @${dice.pick(["skip", "include"])}(if: ${dice.pick(["$yes", "$no", "true", "false"])})`
      : "";

  function field(type, depth) {
    const fields = isUnionType(type) ? [] : Object.values(type.getFields());
    const options = fields.filter((one) => depth > 0 || !isCompositeType(getNamedType(one.type)));
    if (options.length === 0 || dice.chance(8)) {
      return `${dice.chance(20) ? "kind: " : ""}__typename${condition()}`;
    }
    const keys = options.filter((one) => keyFields.includes(one.name));
    const isKey = keys.length > 0 && dice.chance(12);
    // A context value is two given fields deep, which an even choice would seldom reach.
    const toContext = options.filter((one) => ["shops", "slots", "price"].includes(one.name));
    const others = toContext.length > 0 && dice.chance(30) ? toContext : options;
    const { name, args, type: returned } = dice.pick(isKey ? keys : others);
    const value =
      args.length > 0 && dice.chance(60) && dice.pick([0, 1, 2, "$n", "$representations"]);
    const isAliased = dice.chance(value === false && !isKey ? 15 : 75);
    const alias = !isAliased ? "" : `${dice.chance(40) ? dice.pick(aliases) : `a${unique++}`}: `;
    const named = getNamedType(returned);
    const write = () =>
      `${alias}${name}${value === false ? "" : `(n: ${value})`}${condition()}` +
      (isCompositeType(named) ? ` ${selections(named, depth - 1)}` : "");
    return dice.chance(10) ? `${write()} ${write()}` : write();
  }

  function fragment(parent, depth) {
    const type = dice.pick(composites.filter((other) => doTypesOverlap(schema, parent, other)));
    const known = fragments.filter((one) => one.type === type && one.depth <= depth);
    if (known.length > 0 && dice.chance(60)) return `...${dice.pick(known).name}${condition()}`;
    if (dice.chance(10)) return `...${condition()} ${selections(parent, depth, 2)}`;
    const body = selections(type, depth, 3);
    if (dice.chance(70)) return `... on ${type}${condition()} ${body}`;
    fragments.push({ name: `F${fragments.length}`, type, depth, body });
    return `...${fragments.at(-1).name}${condition()}`;
  }

  function selections(type, depth, most = 4) {
    const share = most < 4 ? 12 : "resolveType" in type ? 50 : 12;
    const parts = dice.times(1, most, () =>
      dice.chance(share) ? fragment(type, depth) : field(type, depth),
    );
    return `{ ${parts.join(" ")} }`;
  }

  const kind = dice.chance(15) ? "mutation" : "query";
  const body = [
    selections(schema.getRootType(kind), dice.pick([1, 2, 2, 3, 3, 4]), 3),
    ...fragments.map(({ name, type, body }) => `fragment ${name} on ${type} ${body}`),
  ].join("\n");
  const used = Object.entries(variableTypes).filter(([name]) => body.match(`\\$${name}\\b`));
  const definitions = used.map(([name, type]) => `$${name}: ${type}`).join(", ");
  return `${kind} ${definitions && `(${definitions}) `}${body}`;
}
