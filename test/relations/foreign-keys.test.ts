import * as S from "subgraft";
import * as T from "type-graphql";
import { build, entities } from "../support/subgraphs";
import { runOn, tierNames } from "./tiers";

const id = { type: () => T.ID };
const product = () => S.describeObject("Product").key("id").field("id", id);

function subgraphOf(rows, field, options = {}) {
  const Row = S.describeObject("Row").field("it", { nullable: true, foreignKey: "pId", ...field });
  const query = S.describeQuery().field("rows", {
    type: () => [Row],
    nullable: "items",
    resolve: () => rows,
  });
  return build({ types: [query], ...options });
}

describe.each(tierNames)("on %s", (tier) => {
  async function ask(rows, field, selection = "id", options = {}) {
    const subgraph = await subgraphOf(rows, field, options);
    const { data, errors = [] } = await runOn(tier, subgraph, `{ rows { it { ${selection} } } }`);
    return [data.rows.map((row) => row?.it), errors.map(({ message }) => message)];
  }

  test("without a reference resolver, the result is the key", async () => {
    const Product = product();
    const rows = [{ pId: 0 }, { pId: 2n ** 60n }, { pId: null }, {}];
    expect(await ask(rows, { type: () => Product })).toEqual([
      [{ id: "0" }, { id: "1152921504606846976" }, null, null],
      [],
    ]);
  });

  test("a compound key is put together, also from lists", async () => {
    const Variation = S.describeObject("Variation").field("id", id);
    const Product = S.describeObject("Product")
      .key("sku variation { id }", { resolvable: false })
      .field("sku", { type: () => String, property: "code" })
      .field("variation", { type: () => Variation });
    const field = {
      type: () => [Product],
      nullable: "itemsAndList",
      foreignKey: { sku: "s", "variation.id": "v" },
    };
    const rows = [
      { s: "a", v: [1, null] },
      { s: ["a"], v: [1, 2] },
    ];
    expect(await ask(rows, field, "sku variation { id }")).toEqual([
      [[{ sku: "a", variation: { id: "1" } }, null], null],
      [expect.stringContaining("lists of one length")],
    ]);
  });

  test("a required field says which property is missing", async () => {
    const Product = product();
    const [, errors] = await ask([{ pid: 1 }], { type: () => Product, nullable: false });
    expect(errors).toEqual([expect.stringContaining('filled from "pId"')]);
  });

  test.each([true, false])(
    "with batch: %s, each entity is loaded once, behind its guard",
    async (batch) => {
      const find = jest.fn((it) => (batch ? it : it.id === "3" ? null : it));
      const Product = product().resolveReference(find, { batch: batch as true, authorized: true });
      const rows = [{ pId: 1 }, { pId: "1" }, { pId: 2 }];
      const withAnswer = (answer) =>
        ask(rows, { type: () => Product }, "id", { authChecker: () => answer });
      expect((await withAnswer(false))[0]).toEqual([null, null, null]);
      expect(await withAnswer(true)).toEqual([[{ id: "1" }, { id: "1" }, { id: "2" }], []]);
      expect(find.mock.calls.flatMap(([it]) => it).map((it) => it.id)).toEqual(["1", "2"]);
      expect(find).toHaveBeenCalledTimes(batch ? 1 : 2);
    },
  );

  test("of several keys, the property's name chooses one", async () => {
    const Product = product()
      .key("sku")
      .field("sku", id)
      .resolveReference(({ sku }) => ({ id: `of ${sku}` }));
    const field = { type: () => Product, foreignKey: "product_sku" };
    expect(await ask([{ product_sku: "k" }], field)).toEqual([[{ id: "of k" }], []]);
  });
});

test("the guard record has the reference resolver's guard on the field", async () => {
  const Product = product().resolveReference((it) => it, { authorized: ["staff"] });
  const { guards } = await subgraphOf([], { type: () => Product }, { authChecker: () => true });
  expect(guards.coordinates["Row.it"]).toMatchObject([{ roles: ["staff"], declaredOn: "Product" }]);
});

test("a foreign key is inherited, and may be part of its own type's key", async () => {
  const Product = product();
  @T.ObjectType()
  class Base {
    @T.Field(() => Product) @S.ForeignKey("productId") product;
  }
  @T.ObjectType()
  @S.Key("product { id }")
  class Stock extends Base {
    @T.Field(() => T.Int) count;
    @S.ReferenceResolver({ batch: true })
    static find() {
      return [2, 1].map((productId) => ({ productId, count: productId * 10 }));
    }
  }
  @T.ObjectType()
  @S.Key("product { id }")
  class Stub extends Base {}
  const all = ["Stock", "Stub"].map((__typename) => ({ __typename, product: { id: "1" } }));
  const selection = "... on Stock { count product { id } } ... on Stub { product { id } }";
  expect(
    (await entities(await build({ types: [Stock, Stub], strict: true }), all, selection)).rows,
  ).toEqual([{ count: 10, product: { id: "1" } }, { product: { id: "1" } }]);
});
