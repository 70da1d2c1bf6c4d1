import { testSupergraph } from "subgraft/testing";
import { setEnv } from "../server/clients";
import { addReview, buildShop, federated, refusal } from "./shop";

const fail = (message) => () => Promise.reject(refusal(message, "NO"));
const brief = ({ errors }) => errors.map(({ message, path }) => [message, path?.join(".")]).sort();

/** Items come from "a"; "b" adds fields to them, as `extras` says for each id. */
function itemsWith(extras, weight = () => 1) {
  return testSupergraph([
    federated(
      "a",
      `type Query { items: [Item!]! grid: [[Item]] }
       type Item @key(fields: "id") { id: ID! weight: Int }`,
      { Query: { grid: [[{ id: "1" }], [{ id: "1" }, { id: "2" }]] }, Item: { weight } },
    ),
    federated(
      "b",
      `type Item @key(fields: "id") {
         id: ID! weight: Int @external cost: Int @requires(fields: "weight")
         size: Int parts: [Part!] main: Part! }
       type Part { name: String! note: String }`,
      { Item: ({ id }) => extras[id]?.() },
    ),
  ]);
}

test("a review of a deleted product loses only the nearest nullable parent", async () => {
  const shop = await buildShop();
  const graph = await testSupergraph([shop.products, shop.reviews]);
  expect(
    await graph.execute('mutation { addReview(id: 9, body: "Gone") { body product { name } } }'),
  ).toMatchObject({
    data: { addReview: { body: "Gone", product: null } },
    errors: [
      {
        message: expect.stringContaining('"products" did not find this Product'),
        path: ["addReview", "product", "name"],
        extensions: { code: "ENTITY_NOT_FOUND", subgraph: "products" },
      },
    ],
  });
  expect(await graph.execute(addReview(9, "Gone"))).not.toHaveProperty("errors");
});

test("an entity that fails shows at each of its places, and each of its fields", async () => {
  const graph = await itemsWith({ 1: fail("lost") });
  const result = await graph.execute("{ grid { id size n: size } }");
  const lost = { id: "1", size: null, n: null };
  expect(result.data).toEqual({ grid: [[lost], [lost, { id: "2", size: 1, n: 1 }]] });
  expect(brief(result).map(([, path]) => path)).toEqual([
    "grid.0.0.n",
    "grid.0.0.size",
    "grid.1.0.n",
    "grid.1.0.size",
  ]);
});

test("an error keeps its whole path when it nulls a parent, as does each other error there", async () => {
  const graph = await itemsWith({ 2: () => ({ parts: [{ note: fail("note") }, { name: slow }] }) });
  async function slow() {
    await new Promise(setImmediate);
    return fail("name")();
  }
  const result = await graph.execute("{ all: items { p: parts { name note } } }");
  expect(result.data.all[1]).toEqual({ p: null });
  expect(brief(result)).toEqual([
    ["name", "all.1.p.1.name"],
    ["note", "all.1.p.0.note"],
  ]);
});

test("a null that a subgraph may not give is reported in its words, with its name", async () => {
  const graph = await itemsWith({ 2: () => ({ main: { name: null } }) });
  const { data, errors } = await graph.execute("{ grid { main { name } } items { size } }");
  expect(data.grid[1][1]).toBeNull();
  expect(errors).toEqual([
    {
      message: "Cannot return null for non-nullable field Part.name.",
      path: ["grid", 1, 1, "main", "name"],
      extensions: { code: "INTERNAL_SERVER_ERROR", subgraph: "b" },
    },
  ]);
});

test("an error that nulls a subgraph's whole answer keeps its path", async () => {
  const graph = await testSupergraph([
    federated("a", "type Query { n: Int rows: [Row!]! } type Row { v: Int! }", {
      Query: { rows: [{}, { v: fail("v") }] },
    }),
  ]);
  const result = await graph.execute("{ rows { v } n }");
  expect(result.data).toBeNull();
  expect(brief(result)).toContainEqual(["v", "rows.1.v"]);
});

test("a required field that fails takes the field that needs it, and no other", async () => {
  const graph = await itemsWith({}, fail("no scale"));
  const result = await graph.execute("{ items { cost size } }");
  expect(result.data.items).toEqual(Array(2).fill({ cost: null, size: 1 }));
  expect(result.errors).toEqual(
    [0, 1].map((index) => ({
      message: "no scale",
      path: ["items", index, "cost"],
      extensions: { code: "NO", subgraph: "a" },
    })),
  );
  expect(result.fetches[1].query).not.toContain("cost");
});

test("in production a subgraph's stack traces stay inside, and its name does not", async () => {
  const shop = await buildShop();
  const serverOptions = {
    formatError: (error) => ({ ...error, extensions: { exception: { stacktrace: ["at x"] } } }),
  };
  shop.traps.set("1", fail("no"));
  setEnv({ NODE_ENV: "production" });
  const graph = await testSupergraph([shop.products, { subgraph: shop.reviews, serverOptions }]);
  const { errors } = await graph.execute("{ products { reviews { body } } }");
  expect(errors[0].extensions).toEqual({ code: "SUBGRAPH_ERROR", subgraph: "reviews" });
});
