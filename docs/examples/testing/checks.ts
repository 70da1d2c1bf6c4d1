import assert from "node:assert/strict";
import { testSubgraph, testSupergraph } from "subgraft/testing";
import reviews, { serverOptions } from "./reviews";

export async function checkSubgraph(): Promise<void> {
  const subgraph = testSubgraph(reviews);

  const mine = await subgraph.execute("{ myReviews { body } }", { context: { user: "ann" } });
  assert.deepEqual(mine, { data: { myReviews: [{ body: "Sturdy" }] } });

  const found = await subgraph.resolve([{ __typename: "Review", id: "1" }], "body");
  assert.deepEqual(found, { data: [{ body: "Sturdy" }] });
}

export async function checkSupergraph(): Promise<void> {
  const accountsSdl = 'type User @key(fields: "id") { id: ID! name: String! email: String! }';
  const graph = await testSupergraph([
    { subgraph: reviews, serverOptions },
    { name: "accounts", sdl: accountsSdl, mocks: { User: ({ id }) => ({ name: `User ${id}` }) } },
  ]);

  const result = await graph.execute("{ myReviews { author { name email } } }", {
    headers: { authorization: "ann" },
  });
  assert.deepEqual(result, {
    data: { myReviews: [{ author: { name: "User ann", email: "User.email" } }] },
  });
  assert.equal(result.fetches.length, 2);

  const bob = graph.session({ authorization: "bob" });
  const events = await bob.subscribe("subscription { reviewAdded { author { name } } }");
  await bob.execute('mutation { addReview(body: "Wobbly") { id } }');
  assert.deepEqual(await events.take(1), [
    { data: { reviewAdded: { author: { name: "User bob" } } } },
  ]);
  await events.close();
}
