import { describeObject, describeQuery, describeUnion } from "subgraft";
import { Dice } from "../execution/dice";
import { build } from "../support/subgraphs";

const names = ["A", "B", "C", "D", "E", "F"];

/** Fields between entities, as `{ from, to, authorized }`. One with several targets returns a union. */
function linksOf(dice) {
  const link = (from) => ({
    from,
    to: [...new Set(dice.times(1, 3, () => dice.pick(names)))],
    authorized: dice.chance(50),
  });
  return [
    ...names.map((name) => ({ from: "Query", to: [name], authorized: true })),
    ...dice.times(0, 2, () => link("Query")),
    ...dice.times(2, 10, () => link(dice.pick(names))),
  ];
}

function describeAll(links) {
  const types = { Query: describeQuery() };
  for (const name of names) {
    types[name] = describeObject(name)
      .key("id")
      .field("id", { type: () => String })
      .field("text", { type: () => String })
      .resolveReference((reference) => reference);
  }
  const unions = new Map();
  for (const [index, { from, to, authorized }] of links.entries()) {
    const name = to.toSorted().join("Or");
    if (to.length > 1 && !unions.has(name))
      unions.set(
        name,
        describeUnion(name).members(() => to.map((it) => types[it])),
      );
    const type = () => unions.get(name) ?? types[name];
    types[from].field(`link${index}`, {
      type,
      resolve: () => null,
      ...(authorized && { authorized }),
    });
  }
  return Object.values(types);
}

test("of linked entities, exactly those that no open query reaches get a warning", async () => {
  const counts = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const links = linksOf(new Dice(`links ${seed}`));
    const open = new Set(["Query"]);
    for (const name of open) {
      for (const { from, to, authorized } of links)
        if (from === name && !authorized) to.forEach((it) => open.add(it));
    }
    const { warnings } = await build({ types: describeAll(links), authChecker: () => true });
    const warned = warnings.filter(({ code }) => code === "ENTITY_UNGUARDED");
    expect([links, warned.map(({ coordinate }) => coordinate).sort()]).toEqual([
      links,
      names.filter((name) => !open.has(name)),
    ]);
    counts.add(warned.length);
  }
  expect(counts.size).toBeGreaterThan(4);
});
