import { startStore, type Store } from "./start-store";
import { ApolloGateway } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import { buildSchema, getNamedType, isInputObjectType, isObjectType } from "graphql";
import { createClient } from "graphql-ws";
import { testSupergraph } from "subgraft/testing";
import WebSocket from "ws";
import { signToken } from "../../samples/store/platform/tokens";
import { entitiesQuery } from "../support/subgraphs";
import { post } from "./post";
import { acrossAll, addReview, sampleProducts, updateProduct } from "./queries";
import { withStatements } from "./statements";

let store: Store;
let seeded;

const productRows = () =>
  store.db.products.selectFrom("products").selectAll().orderBy("id").execute();
const reviewRows = () => store.db.reviews.selectFrom("reviews").selectAll().orderBy("id").execute();
const numbers = (count) => Array.from({ length: count }, (_, index) => `n${1000 + index}`);

beforeAll(async () => {
  store = await startStore();
  await store.send(acrossAll);
  seeded = { products: await productRows(), reviews: await reviewRows() };
}, 180_000);

afterEach(async () => {
  const { products, reviews, inventory } = store.db;
  await products.deleteFrom("products").execute();
  await products.insertInto("products").values(seeded.products).execute();
  await reviews.deleteFrom("reviews").execute();
  await reviews.insertInto("reviews").values(seeded.reviews).execute();
  await inventory.deleteFrom("stock").where("sku", "like", "n%").execute();
});

afterAll(() => store?.stop());

function addProducts(ids) {
  const rest = { brandId: "lumen", priceCents: 100, weightGrams: 2500 };
  const rows = ids.map((id) => ({ id, sku: id, name: `Product ${id}`, ...rest }));
  return store.db.products.insertInto("products").values(rows).execute();
}

describe("queries", () => {
  test("one query crosses all four subgraphs", async () => {
    expect(await store.send(acrossAll)).toEqual({ data: { products: sampleProducts } });
  });

  test("it takes the same number of statements for 3 products and for 300", async () => {
    const few = await withStatements(() => store.send(acrossAll));

    const ids = numbers(297);
    await addProducts(ids);
    const stock = ids.map((sku, quantity) => ({ brandId: "lumen", sku, quantity }));
    await store.db.inventory.insertInto("stock").values(stock).execute();
    const reviews = ids.map((id) => ({ productId: id, authorId: "3", rating: 2, body: id }));
    await store.db.reviews.insertInto("reviews").values(reviews).execute();
    const many = await withStatements(() => store.send(acrossAll));

    expect(many.result.data.products).toEqual([
      ...sampleProducts,
      ...ids.map((id, quantity) => ({
        id,
        name: `Product ${id}`,
        brand: { name: "Lumen" },
        quantity,
        inStock: quantity > 0,
        shippingCents: 450,
        reviews: [
          {
            rating: 2,
            createdAt: expect.any(String),
            author: { username: "chen", name: "Chen Wei" },
          },
        ],
      })),
    ]);
    expect([few.statements.length, many.statements.length]).toEqual([4, 4]);
  });

  test("each level of a nested query takes one statement", async () => {
    const { result, statements } = await withStatements(() =>
      store.send(`{
        users { reviews { product { reviewPage { nodes { author { reviews { id product { name } } } } } } } }
      }`),
    );
    const ofAda = [
      { id: "3", product: { name: "Chair" } },
      { id: "1", product: { name: "Table" } },
    ];
    const ofBen = [{ id: "2", product: { name: "Table" } }];
    const review = (...lists) => ({
      product: { reviewPage: { nodes: lists.map((reviews) => ({ author: { reviews } })) } },
    });
    expect(result.data.users).toEqual([
      { reviews: [review(ofAda), review(ofBen, ofAda)] },
      { reviews: [review(ofBen, ofAda)] },
      { reviews: [] },
    ]);
    const schemas = statements.map((text) => /from "(\w+)"\./.exec(text)[1]);
    expect(schemas).toEqual(["accounts", "reviews", "reviews", "reviews", "products"]);
  });

  test("inventory is asked about each product once, for its own and its required fields", async () => {
    const supergraph = await testSupergraph(store.modules);
    try {
      const { data, fetches } = await supergraph.execute(`{
        products(first: 3) { name inStock shippingCents reviews { rating author { name } } }
      }`);
      expect(data.products.map(({ shippingCents }) => shippingCents)).toEqual([0, 900, 300]);
      const representations = fetches
        .filter(({ subgraph }) => subgraph === "inventory")
        .flatMap(({ variables }) => Object.values(variables).flat());
      expect(representations).toHaveLength(3);
    } finally {
      await supergraph.stop();
    }
  });

  test("pages of reviews miss no row, within one microsecond or one millisecond", async () => {
    const micros = { a: 1, b: 3, c: 2, d: 2, e: 2, f: 1_000, g: 999 };
    const rows = Object.entries(micros).map(([id, count]) => {
      const createdAt = `2026-01-01T00:00:00.${String(count).padStart(6, "0")}Z`;
      return { id, productId: "3", authorId: "3", rating: 1, body: id, createdAt };
    });
    await store.db.reviews
      .insertInto("reviews")
      .values(rows as never)
      .execute();
    const query = `query ($after: String) {
      products { reviewPage(first: 2, after: $after) { nodes { id } pageInfo { hasNextPage endCursor } } }
    }`;
    const pages = [];
    for (let pageInfo = { hasNextPage: true, endCursor: null }; pageInfo.hasNextPage;) {
      const { data } = await store.send(query, { after: pageInfo.endCursor });
      pages.push(
        data.products.map(({ reviewPage }) => reviewPage.nodes.map(({ id }) => id).join("")),
      );
      ({ pageInfo } = data.products[2].reviewPage);
    }
    expect(pages).toEqual(["fg", "bc", "de", "a"].map((page) => ["21", "3", page]));

    // Version 0.1 gave this cursor to the review "c".
    const after = "WyJqQlUxRVNNMCIsIjE3NjcyMjU2MDAwMDAwMDIiLCJjIl0";
    expect((await store.send(query, { after })).data.products[2].reviewPage).toEqual({
      nodes: [{ id: "d" }, { id: "e" }],
      pageInfo: { hasNextPage: true, endCursor: "WyJqQlUxRVNNMCIsIjE3NjcyMjU2MDAwMDAwMDIiLCJlIl0" },
    });
  });

  test("a cursor of runs that version 0.1 gave still works", async () => {
    const rows = ["8", "9", "10", "11"].map((position) => ({
      id: position,
      position,
      name: "x",
      input: "{}",
      state: "COMPLETED",
    }));
    await store.db.products.insertInto("runs").values(rows).execute();
    const { data } = await store.send(
      `{ runs(after: "WyJOX0liMFB1WSIsIjEwIl0") { edges { cursor node { id } } } }`,
    );
    await store.db.products.deleteFrom("runs").execute();
    expect(data.runs.edges).toEqual([
      { cursor: "WyJOX0liMFB1WSIsIjkiXQ", node: { id: "9" } },
      { cursor: "WyJOX0liMFB1WSIsIjgiXQ", node: { id: "8" } },
    ]);
  });

  test("reviews load only the columns that were asked for", async () => {
    const { statements } = await withStatements(() =>
      store.send(`{ user(id: 1) { reviews { rating } } }`),
    );
    expect(statements[1]).toContain('"rating"');
    expect(statements[1]).not.toMatch(/"body"|"authors"/);
  });

  test("a provided username does not reach the accounts subgraph", async () => {
    const { result, statements } = await withStatements(() =>
      store.send(`{ product(id: 2) { reviews { author { username } } } }`),
    );
    expect(result).toEqual({ data: { product: { reviews: [{ author: { username: "ada" } }] } } });
    expect(statements.filter((sql) => sql.includes('"accounts"'))).toEqual([]);
    expect(statements).toHaveLength(2);
  });

  test("a product that the warehouse has never held is out of stock", async () => {
    await addProducts(["new"]);
    expect(await store.send(`{ product(id: "new") { name quantity shippingCents } }`)).toEqual({
      data: { product: { name: "Product new", quantity: 0, shippingCents: 450 } },
    });
  });

  test("a review of a deleted product loses only its product", async () => {
    await store.db.products.deleteFrom("products").where("id", "=", "2").execute();
    const { data } = await store.send(`{ user(id: 1) { reviews { id product { name } } } }`);
    expect(data.user.reviews).toEqual([
      { id: "3", product: null },
      { id: "1", product: { name: "Table" } },
    ]);
  });

  test("each product has its own newest 20 reviews", async () => {
    const rows = numbers(25).map((id, day) => {
      const createdAt = new Date(Date.UTC(2026, 0, day + 1));
      return { id, productId: "3", authorId: "3", rating: 1, body: id, createdAt };
    });
    await store.db.reviews.insertInto("reviews").values(rows).execute();
    const { data } = await store.send(`{ products { reviews { id } } }`);
    expect(data.products.map(({ reviews }) => reviews.map(({ id }) => id))).toEqual([
      ["2", "1"],
      ["3"],
      numbers(25).slice(5).reverse(),
    ]);
  });

  test("pages follow one another, and have a bounded size", async () => {
    const { data } = await store.send(
      `{ products(first: 1, after: 1) { id } users(after: 1) { id } all: users(after: null) { id } }`,
    );
    const ids = (...list) => list.map((id) => ({ id }));
    expect(data).toEqual({ products: ids("2"), users: ids("2", "3"), all: ids("1", "2", "3") });
    const { errors } = await store.send(`{ products(first: 501) { id } }`);
    expect(errors[0].extensions.code).toBe("BAD_USER_INPUT");
  });

  test.each([
    ["products", "name", [{ name: "Lamp" }, { name: "Table" }, null, null]],
    ["inventory", "quantity", [25, 4, 0, 0].map((quantity) => ({ quantity }))],
  ])("%s takes 10,000 labels at once, and matches both parts", async (name, field, expected) => {
    const label = (id, sku) => ({ __typename: "Product", sku, brand: { id } });
    const all = [
      ...[label("lumen", "100"), label("alder", "100"), label("lumen", "200")],
      label('a",\\{}', "NULL"),
      ...numbers(9_996).map((sku) => label("alder", sku)),
    ];
    const query = entitiesQuery(`... on Product { ${field} }`);
    const { data, errors } = await post(store.urlOf(name), query, { all });
    expect(errors).toBeUndefined();
    expect(data._entities).toHaveLength(10_000);
    expect(data._entities.slice(0, 4)).toEqual(expected);
  });

  test("@apollo/gateway gives the same answers", async () => {
    process.env.APOLLO_TELEMETRY_DISABLED = "true";
    for (const name of ["APOLLO_KEY", "APOLLO_GRAPH_REF"]) delete process.env[name];
    const gateway = new ApolloGateway({ supergraphSdl: store.supergraph.sdl });
    const apollo = new ApolloServer({ gateway, stopOnTerminationSignals: false });
    await apollo.start();
    try {
      for (const query of [
        acrossAll,
        `{ users { joinedAt reviews { body product { sku updatedAt shippingCents inStock } } } }`,
        `{ a: product(id: 3) { description cost: shippingCents } b: product(id: 9) { name } }`,
      ]) {
        const { body } = await apollo.executeOperation({ query });
        const ours = await store.send(query);
        expect(ours.errors).toBeUndefined();
        expect(JSON.parse(JSON.stringify(body))).toEqual({ kind: "single", singleResult: ours });
      }
    } finally {
      await apollo.stop();
    }
  });
});

describe("updateProduct", () => {
  test("writes what was sent, clears what was null, and names nothing else", async () => {
    const input = { priceCents: 100, description: null };
    const { result, statements } = await withStatements(() =>
      store.send(updateProduct, { id: "1", input }),
    );

    const brand = { name: "Alder Works" };
    expect(result).toEqual({
      data: { updateProduct: { ...input, name: "Table", shippingCents: 6300, brand } },
    });
    const [table, ...others] = await productRows();
    expect(table).toEqual({ ...seeded.products[0], ...input, updatedAt: expect.any(Date) });
    expect(+table.updatedAt).toBeGreaterThan(+seeded.products[0].updatedAt);
    expect(others).toEqual(seeded.products.slice(1));
    const written = [...statements[0].split(" where ")[0].matchAll(/"(\w+)" =/g)];
    expect(written.map((match) => match[1]).sort()).toEqual([
      "description",
      "price_cents",
      "updated_at",
    ]);
  });

  test("keeps a description that was left out", async () => {
    await store.send(updateProduct, { id: "1", input: { name: "Desk" } });
    expect((await productRows())[0]).toMatchObject({
      name: "Desk",
      description: "Solid oak. Seats six.",
    });
  });

  test.each([
    ["1", { name: null, priceCents: 1 }, "BAD_USER_INPUT"],
    ["1", { weightGrams: null }, "BAD_USER_INPUT"],
    ["1", { name: "" }, "BAD_USER_INPUT"],
    ["1", { description: "a\0b" }, "BAD_USER_INPUT"],
    ["1", { name: "Desk", priceCents: -1 }, "BAD_USER_INPUT"],
    ["9", { name: "Desk" }, "NOT_FOUND"],
  ])("refuses %s %j, and writes nothing", async (id, input, code) => {
    const { errors } = await store.send(updateProduct, { id, input });
    expect(errors.map((error) => error.extensions.code)).toEqual([code]);
    expect(await productRows()).toEqual(seeded.products);
  });
});

describe("addReview", () => {
  const input = { productId: "3", authorId: "2", rating: 4, body: "It's bright'); --" };

  test("inserts a row", async () => {
    const { data } = await store.send(addReview, { input });
    const { id } = data.addReview;
    expect(data.addReview).toMatchObject({
      author: { name: "Ben Lindqvist" },
      product: { name: "Lamp" },
    });
    const rows = await reviewRows();
    expect(rows).toHaveLength(4);
    expect(rows).toContainEqual({ ...input, id, createdAt: expect.any(Date) });
  });

  test.each([
    [{ rating: 6 }, "BAD_USER_INPUT"],
    [{ body: "" }, "BAD_USER_INPUT"],
    [{ productId: "\0" }, "BAD_USER_INPUT"],
    [{ authorId: "9" }, "NOT_FOUND"],
  ])("refuses %j, and writes nothing", async (change, code) => {
    const { errors } = await store.send(addReview, { input: { ...input, ...change } });
    expect(errors.map((error) => error.extensions.code)).toEqual([code]);
    expect(await reviewRows()).toEqual(seeded.reviews);
  });

  test("reaches the subscribers of its product whole, through the gateway", async () => {
    const client = createClient({ url: store.url.replace("http", "ws"), webSocketImpl: WebSocket });
    const subscribe = async (args) => {
      const started = store.nextSubscription();
      const events = client.iterate({
        query: `subscription { reviewAdded${args} { body createdAt product { name reviews { body } } } }`,
      });
      await started;
      return async () => (await events.next()).value.data.reviewAdded;
    };
    try {
      const nextOfAll = await subscribe("");
      const nextOfLamp = await subscribe("(productId: 3)");

      await store.send(addReview, { input: { ...input, productId: "2" } });
      expect((await nextOfAll()).product.name).toBe("Chair");

      for (const bodies of [["first"], ["second", "first"]]) {
        await store.send(addReview, { input: { ...input, body: bodies[0] } });
        const row = (await reviewRows()).find(({ body }) => body === bodies[0]);
        expect(await nextOfLamp()).toEqual({
          body: bodies[0],
          createdAt: row.createdAt.toISOString(),
          product: { name: "Lamp", reviews: bodies.map((body) => ({ body })) },
        });
      }
    } finally {
      await client.dispose();
    }
  });
});

describe("a NUL", () => {
  const nul = '"a\\u0000b"';
  const add = (change) => {
    const input = { productId: '"1"', authorId: '"1"', rating: 1, body: '"b"', ...change };
    const fields = Object.entries(input).map((entry) => entry.join(": "));
    return `mutation { addReview(input: { ${fields} }) { id } }`;
  };
  const operations = {
    "users.after": `{ users(after: ${nul}) { id } }`,
    "user.id": `{ user(id: ${nul}) { id } }`,
    "products.after": `{ products(after: ${nul}) { id } }`,
    "product.id": `{ product(id: ${nul}) { id } }`,
    "reviewPage.after": `{ product(id: 1) { reviewPage(after: ${nul}) { nodes { id } } } }`,
    "run.id": `{ run(id: ${nul}) { id } }`,
    "runs.after": `{ runs(after: ${nul}) { nodes { id } } }`,
    "retryRun.id": `mutation { retryRun(id: ${nul}) { id } }`,
    "dismissRun.id": `mutation { dismissRun(id: ${nul}) { id } }`,
    "updateProduct.id": `mutation { updateProduct(id: ${nul}, input: {}) { id } }`,
    "UpdateProductInput.name": `mutation { updateProduct(id: 1, input: { name: ${nul} }) { id } }`,
    "UpdateProductInput.description": `mutation { updateProduct(id: 1, input: { description: ${nul} }) { id } }`,
    "PriceInput.productId": `mutation { importPrices(prices: { productId: ${nul}, priceCents: 1 }, mode: QUEUE) { id } }`,
    "AddReviewInput.productId": add({ productId: nul }),
    "AddReviewInput.authorId": add({ authorId: nul }),
    "AddReviewInput.body": add({ body: nul }),
    "signIn.username": `mutation { signIn(username: ${nul}, password: "") { __typename } }`,
    "order.id": `{ order(id: ${nul}) { id } }`,
    "OrderInput.sku": `mutation { placeOrder(input: { brandId: 1, sku: ${nul}, quantity: 1 }) { __typename } }`,
    "OrderInput.brandId": `mutation { placeOrder(input: { brandId: ${nul}, sku: "1", quantity: 1 }) { __typename } }`,
  };
  const codesOf = ({ errors }) => errors.map((error) => error.extensions.code);

  test.each(Object.entries(operations))("in %s is the client's error", async (_name, operation) => {
    const authorization = `Bearer ${(await signToken("1")).token}`;
    expect(codesOf(await store.send(operation, {}, { authorization }))).toEqual(["BAD_USER_INPUT"]);
  });

  test("in reviewAdded.productId is the client's error", async () => {
    const client = createClient({ url: store.url.replace("http", "ws"), webSocketImpl: WebSocket });
    const query = `subscription { reviewAdded(productId: ${nul}) { id } }`;
    try {
      const result = await client
        .iterate({ query })
        .next()
        .then(
          ({ value }) => value,
          (errors) => ({ errors }),
        );
      expect(codesOf(result)).toEqual(["BAD_USER_INPUT"]);
    } finally {
      await client.dispose();
    }
  });

  test("has been tried in every argument that takes text", () => {
    const names = Object.values(buildSchema(store.supergraph.sdl).getTypeMap())
      .filter(({ name }) => !name.includes("__"))
      .flatMap((type): { name; args }[] => {
        if (isObjectType(type)) return Object.values(type.getFields());
        return isInputObjectType(type)
          ? [{ name: type.name, args: Object.values(type.getFields()) }]
          : [];
      })
      .flatMap(({ name, args }) =>
        args
          .filter(({ type }) => ["String", "ID"].includes(getNamedType(type).name))
          .map((arg) => `${name}.${arg.name}`),
      );
    // A password never reaches the database.
    const others = ["reviewAdded.productId", "signIn.password"];
    expect(names.sort()).toEqual([...Object.keys(operations), ...others].sort());
  });

  test.each([
    ["accounts", "User", { id: "\0" }, "name"],
    ["products", "Product", { id: "\0" }, "name"],
    ["products", "Product", { sku: "1", brand: { id: "\0" } }, "name"],
    ["products", "Brand", { id: "\0" }, "name"],
    ["products", "Run", { id: "\0" }, "name"],
    ["inventory", "Product", { sku: "\0", brand: { id: "1" } }, "quantity"],
    ["reviews", "Product", { id: "\0" }, "reviews { id }"],
    ["reviews", "User", { id: "\0" }, "reviews { id }"],
  ])("in a key is the client's error: %s %s %j", async (name, __typename, key, field) => {
    const query = entitiesQuery(`... on ${__typename} { ${field} }`);
    const result = await post(store.urlOf(name), query, { all: [{ __typename, ...key }] });
    expect(codesOf(result)).toEqual(["BAD_USER_INPUT"]);
  });
});
