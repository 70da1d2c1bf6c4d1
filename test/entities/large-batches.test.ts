import { describeObject } from "subgraft";
import { ID } from "type-graphql";
import { build, entities } from "../support/subgraphs";

test.each([
  ["differ at the end", (index) => `item-${index}`],
  ["differ at the start", (index) => `${index}-of-the-warehouse`],
])("a large batch of keys that %s is matched, without duplicates", async (_, keyOf) => {
  const find = jest.fn((references) => references.filter((_, at) => at !== 7).toReversed());
  const item = describeObject("Item")
    .key("id")
    .field("id", { type: () => ID })
    .resolveReference(find, { batch: true });
  const ids = Array.from({ length: 9000 }, (_, index) => keyOf(index % 6000));
  const sent = ids.map((id) => ({ __typename: "Item", id }));
  const { rows, errors } = await entities(
    await build({ types: [item] }),
    sent,
    "... on Item { id }",
  );
  expect(find.mock.calls.map(([references]) => references.length)).toEqual([6000]);
  expect([rows, errors]).toEqual([ids.map((id) => (id === keyOf(7) ? null : { id })), []]);
});
