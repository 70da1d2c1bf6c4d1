import { responsePathAsArray } from "graphql";
import {
  buildSubgraph,
  describeInterface,
  describeObject,
  describeQuery,
  describeUnion,
} from "subgraft";
import { ID } from "type-graphql";
import { Dice } from "../execution/dice";

export const entityNames = ["A", "B", "C"];

/** A subgraph whose hints follow from the seed, and whose data from the seed and the place. */
export function hintedSubgraph(seed) {
  const dice = new Dice(`schema ${seed}`);
  const age = (from) => (from.chance(2) ? 0 : 1 + from.below(1000));
  const scope = (from) => (from.chance(6) ? "PRIVATE" : from.pick([undefined, "PUBLIC"]));
  const hint = (percent) => {
    if (!dice.chance(percent)) return undefined;
    if (dice.chance(20)) return { inheritMaxAge: true, scope: scope(dice) };
    return { maxAge: dice.chance(90) ? age(dice) : undefined, scope: scope(dice) };
  };
  const hinted = (type) => {
    const options = hint(85);
    return options ? type.cacheControl(options) : type;
  };
  const changeHint = ({ cacheControl }, from) => {
    const change = { maxAge: from.chance(80) ? age(from) : undefined, scope: scope(from) };
    const { setCacheHint } = cacheControl;
    if (from.chance(50)) setCacheHint(change);
    else cacheControl.cacheHint.restrict(change);
  };

  const node = hinted(describeInterface("Node")).field("id", { type: () => ID });
  const objects = entityNames.map((name) => hinted(describeObject(name)));
  const either = hinted(describeUnion("Either")).members(() => objects.slice(0, 2));
  const query = describeQuery();
  const targets = { node, either, a: objects[0], b: objects[1], c: objects[2], text: String };

  const rowOf = (name, from) => ({
    __typename:
      name === "node"
        ? from.pick(entityNames)
        : name === "either"
          ? from.pick(["A", "B"])
          : name.toUpperCase(),
    id: String(from.below(1000)),
    plain: "plain",
    // A method is called as a resolver would be.
    method: from.chance(30)
      ? "text"
      : (_args, _context, info) => (changeHint(info, new Dice(placeOf(info))), "text"),
  });
  const placeOf = (info) => `${seed} ${responsePathAsArray(info.path)}`;

  for (const owner of [query, ...objects]) {
    for (const [name, target] of Object.entries(targets)) {
      const one = (from) => (from.chance(20) ? null : name === "text" ? "text" : rowOf(name, from));
      for (const isList of [false, true]) {
        const valueOf = (from) => (isList ? from.times(0, 3, () => one(from)) : one(from));
        const dynamicPercent = dice.pick([0, 0, 50, 100]);
        const field = isList ? `${name}List` : name;
        const options = {
          type: () => (isList ? [target] : target),
          nullable: isList ? "itemsAndList" : true,
          cacheControl: hint(owner === query ? 70 : 25),
        };
        if (owner !== query && dice.chance(20)) {
          const change = dice.chance(50) && { maxAge: age(dice), scope: scope(dice) };
          owner.batchField(field, {
            ...options,
            roots: "id",
            resolve(ids, _args, _context, info) {
              if (change) info.cacheControl.setCacheHint(change);
              return ids.map((id) => valueOf(new Dice(`${seed} ${field} ${id}`)));
            },
          });
          continue;
        }
        owner.field(field, {
          ...options,
          resolve(_root, _args, _context, info) {
            const from = new Dice(placeOf(info));
            const answer = () => {
              if (from.chance(dynamicPercent)) changeHint(info, from);
              if (from.below(200) === 0) throw new Error("Broken");
              return valueOf(from);
            };
            return from.chance(30) ? Promise.resolve().then(answer) : answer();
          },
        });
      }
    }
  }
  objects.forEach((object, at) =>
    object
      .implements(() => node)
      .key("id")
      .field("id", { type: () => ID })
      .field("plain", { type: () => String, cacheControl: hint(40) })
      .field("method", { type: () => String, cacheControl: hint(40) })
      .resolveReference(async ({ id }, _context, info) => {
        const from = new Dice(`${seed} ${id}`);
        if (from.chance(20)) info.cacheControl.cacheHint.restrict({ maxAge: age(from) });
        return from.chance(20) ? null : rowOf(entityNames[at].toLowerCase(), from);
      }),
  );
  node.resolveType((row) => row.__typename);
  either.resolveType((row) => row.__typename);
  return buildSubgraph({ name: "hinted", types: [query, ...objects] });
}
