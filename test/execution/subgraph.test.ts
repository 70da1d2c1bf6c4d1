import { parse, validate } from "graphql";
import { observe, observeReference, tiersOf } from "./compare";
import { Dice } from "./dice";
import { OperationWriter } from "./operations";
import { buildShop, representation } from "./shop-subgraph";

const operations = 3 * Number(process.env.DIFFERENTIAL_OPERATIONS ?? 60);
const users = [null, { roles: [], scopes: [] }, { roles: ["staff"], scopes: ["read"] }];

test("every tier answers as graphql-js on a built subgraph", async () => {
  const { schema } = await buildShop();
  const tiers = Object.entries(tiersOf(schema));
  let answers = "";

  for (let index = 0; index < operations; index++) {
    const dice = new Dice(`shop ${index}`);
    const writer = new OperationWriter(schema, dice, { _Any: representation });
    const text = writer.write();
    const document = parse(text);
    expect(validate(schema, document)).toEqual([]);

    for (const user of users) {
      const request = { document, contextValue: { user }, variableValues: writer.inputs() };
      const expected = await observeReference(schema, request);
      for (const [tier, executor] of tiers) {
        const actual = await observe(executor, request);
        expect({ tier, text, ...actual }).toEqual({ tier, text, ...expected });
      }
      answers += JSON.stringify(expected);
    }
  }

  const marks = ["UNAUTHENTICATED", "FORBIDDEN", "UNAUTHORIZED", "BAD_USER_INPUT", "GONE"];
  marks.push("No slug", "later 1", "batch 1", "middleware", "rename 1", "Cannot return null");
  expect(marks.filter((mark) => !answers.includes(mark))).toEqual([]);
});

test("a compiled operation checks its guards anew for each request", async () => {
  const run = tiersOf((await buildShop()).schema).generated;
  const document = parse("{ products(ids: [1]) { cost seller { email } } }");
  const contextValue = { user: users[2] };
  expect(await run({ document, contextValue })).toEqual({
    data: { products: [{ cost: 5, seller: { email: "1@example.com" } }] },
  });

  contextValue.user = null;
  const { data, errors } = await run({ document, contextValue });
  expect(data).toEqual({ products: [{ cost: null, seller: null }] });
  expect(errors.map((error) => error.extensions.code)).toEqual(["UNAUTHORIZED", "UNAUTHENTICATED"]);
});
