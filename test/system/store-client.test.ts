import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createClient, dataOrThrow } from "subgraft/client";
import {
  AddReviewDocument,
  ProductPageDocument,
  ReviewAddedDocument,
  UpdateProductDocument,
} from "../../docs/examples/client/operations";
import { openShop } from "../../docs/examples/client/shop";
import { repository, runCli } from "../cli/run-cli";
import { startStore } from "../store/start-store";
import { failureOf } from "../client/mock-server";

let store, client;
beforeAll(async () => {
  store = await startStore();
  client = createClient({ url: store.url, persistedQueries: true });
});
afterAll(() => store.stop());

const rowOf = (subgraph, table, id) =>
  store.db[subgraph].selectFrom(table).selectAll().where("id", "=", id).executeTakeFirstOrThrow();
const productRow = (id) => rowOf("products", "products", id);

test("the documents below are what the command writes for the running store", async () => {
  const example = join("docs", "examples", "client", "operations");
  const subgraphs = Object.keys(store.db).map((name) => [
    name,
    { schema: { subgraph_url: store.urlOf(name) } },
  ]);
  const input = JSON.stringify({ subgraphs: Object.fromEntries(subgraphs) });
  // To update the example, run this with `--config samples/store/supergraph.yaml` and its `--out`.
  const args = ["client", `${example}.graphql`, "--config", "-", "--out", "-"];
  expect(await runCli(args, { cwd: repository, input })).toEqual({
    code: 0,
    stderr: "Checked 4 operations and 1 fragment.\n",
    stdout: readFileSync(join(repository, `${example}.ts`), "utf8"),
  });
});

test("a query crosses the four subgraphs", async () => {
  const { product } = dataOrThrow(await client.query(ProductPageDocument, { id: "2" }));
  const { name, updatedAt } = await productRow("2");
  const { rating, createdAt, authorId } = await rowOf("reviews", "reviews", "3");
  const author = await rowOf("accounts", "users", authorId);
  expect(product).toEqual({
    name,
    updatedAt,
    shippingCents: expect.any(Number),
    reviews: [{ rating, createdAt, author: { name: author.name } }],
  });
  expect(product.reviews[0].createdAt).toEqual(new Date("2025-06-30T19:45:00Z"));
});

test("an update keeps what is left out, and clears what is null", async () => {
  const before = await productRow("1");
  expect(before.description).not.toBeNull();
  const input = { priceCents: 79_900, description: null, name: undefined };
  const { updateProduct } = dataOrThrow(
    await client.mutate(UpdateProductDocument, { id: "1", input }),
  );

  const changes = { priceCents: 79_900, description: null, updatedAt: updateProduct.updatedAt };
  expect(await productRow("1")).toEqual({ ...before, ...changes });
  expect(updateProduct).toEqual({ name: before.name, ...changes });
});

test("a null for a field that may only be left out is refused, and changes no column", async () => {
  const before = await productRow("2");
  const input = { name: null, priceCents: 1 };
  expect(await client.mutate(UpdateProductDocument, { id: "2", input })).toMatchObject({
    data: null,
    errors: [{ message: expect.stringContaining("name"), extensions: { code: "BAD_USER_INPUT" } }],
  });
  expect(await productRow("2")).toEqual(before);
});

const addReview = async (rating) => {
  const input = { productId: "3", authorId: "2", rating, body: "Bright." };
  return dataOrThrow(await client.mutate(AddReviewDocument, { input })).addReview.id;
};

test("a subscription gives the review that was stored, with fields of other subgraphs", async () => {
  const subscribed = store.nextSubscription();
  const events = client.subscribe(ReviewAddedDocument, { productId: "3" });
  await subscribed;
  const row = await rowOf("reviews", "reviews", await addReview(4));
  const { value } = await events.next();
  await events.return();

  expect(row).toMatchObject({ productId: "3", authorId: "2", rating: 4, body: "Bright." });
  expect(dataOrThrow(value).reviewAdded).toEqual({
    rating: 4,
    createdAt: row.createdAt,
    author: { name: (await rowOf("accounts", "users", "2")).name },
    product: { name: "Lamp" },
  });
});

test("the example in the docs runs", async () => {
  const log = jest.spyOn(console, "log").mockImplementation(() => {});
  const shop = openShop(store.url, async () => "token");
  const { updatedAt } = await shop.clearDescription("2");
  expect((await productRow("2")).description).toBeNull();
  await shop.showProduct("2");
  expect(log).toHaveBeenLastCalledWith("Chair", updatedAt.toISOString());

  const controller = new AbortController();
  log.mockImplementation((line) => controller.abort(line));
  const subscribed = store.nextSubscription();
  const following = failureOf(shop.followReviews("3", controller.signal));
  await subscribed;
  await addReview(5);
  expect(await following).toMatch(/^\w.* gives it 5$/);
  log.mockRestore();
});
