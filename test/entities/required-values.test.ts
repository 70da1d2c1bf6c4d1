import * as S from "subgraft";
import * as T from "type-graphql";
import { build, entities } from "../support/subgraphs";

@T.InterfaceType()
abstract class Feature {
  @T.Field(() => String) name;
}
@T.InterfaceType()
abstract class Wet {
  @T.Field(() => T.Int) litres;
}
@T.ObjectType({ implements: Feature })
class Rock {
  @T.Field(() => T.Int, { name: "tons" }) weight;
  @T.Field(() => Date) since;
}
@T.ObjectType({ implements: Feature })
class Tree {
  @T.Field(() => T.Int) rings;
  @T.Field(() => Date) since;
}

async function received(requires, feature, type: () => unknown = () => Feature, batch?) {
  const seen = [];
  const Park = S.describeObject("Park")
    .key("id")
    .field("id", { type: () => T.ID })
    .field("feature", { type, external: true })
    .field("size", { type: () => T.Int, requires, resolve: (park) => seen.push(park.feature) });
  if (batch) Park.resolveReference((all) => all.map((it) => ({ ...it })), { batch });
  const subgraph = await build({ types: [Park, Rock, Tree, Wet] });
  const all = (batch ? feature : [feature]).map((it) => ({
    __typename: "Park",
    id: 1,
    feature: it,
  }));
  expect((await entities(subgraph, all, "... on Park { size }")).errors).toEqual([]);
  return batch ? seen : seen[0];
}

const both = "feature { name ... on Rock { tons since } ... on Tree { rings since } }";
const since = new Date(0);

test("without a __typename, fields that fit one type make an instance of it", async () => {
  const rock = await received("feature { ... on Rock { tons } }", { tons: 2 });
  expect(rock).toBeInstanceOf(Rock);
  expect(rock).toEqual({ __typename: "Rock", weight: 2 });
  expect(await received(both, [{ name: "a", rings: 1 }, { tons: 2 }], () => [Feature])).toEqual([
    { __typename: "Tree", name: "a", rings: 1 },
    { __typename: "Rock", weight: 2 },
  ]);
});

test("fields that fit several types arrive decoded, with no type made up", async () => {
  expect(await received(both, { name: "a", since: since.toISOString() })).toEqual({
    name: "a",
    since,
  });
  expect(await received(both, { name: "a" })).toEqual({ name: "a" });
});

test("a type that only another subgraph knows keeps a fragment's fields", async () => {
  const pond = { __typename: "Pond", litres: 9 };
  expect(await received("feature { ... on Wet { litres } }", pond)).toEqual(pond);
});

test("a required __typename arrives", async () => {
  expect(await received("feature { __typename }", { __typename: "Rock" }, () => Rock)).toEqual({
    __typename: "Rock",
  });
});

test("references that differ only in such a value are not duplicates", async () => {
  const rocks = await received(both, [{ tons: 1 }, { tons: 2 }], undefined, "ordered");
  expect(rocks.map(({ weight }) => weight)).toEqual([1, 2]);
});
