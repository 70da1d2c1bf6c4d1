import { getIntrospectionQuery, parse, validate } from "graphql";
import { observe, observeReference, tiersOf } from "./compare";
import { Dice } from "./dice";
import { OperationWriter } from "./operations";
import { unrulyRoot, unrulySchema } from "./unruly-schema";

const operations = Number(process.env.DIFFERENTIAL_OPERATIONS ?? 60);

test.each([1, 2, 3, 4, 5, 6])("every tier answers as graphql-js on schema %i", async (seed) => {
  const schema = unrulySchema(seed);
  const tiers = Object.entries(tiersOf(schema));
  const outcomes = new Set();

  for (let index = 0; index < operations; index++) {
    const writer = new OperationWriter(schema, new Dice(`operation ${seed} ${index}`));
    const text = writer.write();
    const document = parse(text);
    expect(validate(schema, document)).toEqual([]);

    for (const faults of [0, 4, 20]) {
      const rootValue = unrulyRoot(schema, `${seed}/${index}/${faults}`, faults);
      const request = { document, rootValue, variableValues: writer.inputs() };
      const expected = await observeReference(schema, request);
      for (const [tier, executor] of tiers) {
        const actual = await observe(executor, request);
        expect({ tier, text, ...actual }).toEqual({ tier, text, ...expected });
      }
      const { data, errors } = JSON.parse(expected.json);
      outcomes.add(data ? (errors ? "partial" : "whole") : data === null ? "null" : "refused");
      outcomes.add(expected.synchronous ? "at once" : "later");
    }
  }
  expect([...outcomes].sort()).toEqual(["at once", "later", "null", "partial", "refused", "whole"]);
  expect(globalThis).not.toHaveProperty("injected");
});

test.each([
  ["introspection", getIntrospectionQuery()],
  ["one type", '{ __type(name: "Cat") { name } __typename }'],
  ["no root value", "{ __typename text echo cat { id } }"],
  ["no fields", "{ id @skip(if: true) }"],
  [
    "a null condition on a repeated fragment",
    "query ($if: Boolean = true) { ...F ...F @include(if: $if) } fragment F on Query { __typename }",
  ],
])("every tier answers as graphql-js for %s", async (_, text) => {
  const schema = unrulySchema(1);
  const request = { document: parse(text), variableValues: { if: null } };
  const expected = await observeReference(schema, request);
  for (const executor of Object.values(tiersOf(schema))) {
    expect(await observe(executor, request)).toEqual(expected);
  }
});
