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

function describeAll(links, entities = names) {
  const types = { Query: describeQuery() };
  for (const name of entities) {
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

test("a guard is found, or found missing, at the far end of a long chain", async () => {
  const chain = Array.from({ length: 250 }, (_, index) => `Link${index}`);
  const links = chain.map((name, index) => ({
    from: chain[index - 1] ?? "Query",
    to: [name],
    authorized: index === 130,
  }));
  const { warnings } = await build({ types: describeAll(links, chain), authChecker: () => true });
  expect(warnings.map(({ coordinate }) => coordinate).sort()).toEqual(chain.slice(130).sort());
  for (const { message } of warnings) expect(message).toContain("on Link129.link130");
});
