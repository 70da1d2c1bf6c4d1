import "../store/native-pglite";
import { PGlite } from "@electric-sql/pglite";
import described from "../../docs/examples/relations/descriptors";
import reviews from "../../docs/examples/relations/reviews";
import { entities } from "../support/subgraphs";

const products = ["a", "b", "c"].map((id) => ({ __typename: "Product", id }));

test("one SQL statement serves each field for all products, a page for each", async () => {
  const db = new PGlite();
  try {
    await db.exec(`create table review (id serial, "productId" text, rating int);
      insert into review ("productId", rating) values ('a', 5), ('b', 1), ('a', 2), ('a', 4)`);
    const sql = jest.fn(async (text, values) => (await db.query(text, values)).rows);
    const ask = async (fields) =>
      (await entities(await reviews, products, `... on Product { ${fields} }`, { sql })).rows;

    const rows = await ask(`reviews(minRating: 5) { id product { id } }
      page: reviewPage(first: 2) { nodes { id } pageInfo { hasNextPage endCursor } }`);
    expect(sql).toHaveBeenCalledTimes(2);
    expect(rows).toMatchObject([
      {
        reviews: [{ id: "1", product: { id: "a" } }],
        page: { nodes: [{ id: "1" }, { id: "3" }], pageInfo: { hasNextPage: true } },
      },
      { reviews: [], page: { nodes: [{ id: "2" }], pageInfo: { hasNextPage: false } } },
      { reviews: [], page: { nodes: [], pageInfo: { endCursor: null } } },
    ]);
    const [next] = await ask(
      `reviewPage(after: "${rows[0].page.pageInfo.endCursor}") { nodes { id } }`,
    );
    expect(next).toEqual({ reviewPage: { nodes: [{ id: "4" }] } });
  } finally {
    await db.close();
  }
}, 120_000);

test("the descriptors serve a page of reviews with their product", async () => {
  const reviewsOf = jest.fn(async () => [{ id: 1, productId: "a" }]);
  const selection = "... on Product { reviews(first: 3) { nodes { product { id } } } }";
  const { rows } = await entities(await described, products, selection, { reviewsOf });
  expect(rows.map((it) => it.reviews.nodes)).toEqual([[{ product: { id: "a" } }], [], []]);
  expect(reviewsOf.mock.calls).toEqual([[["a", "b", "c"], 0, 4]]);
});
