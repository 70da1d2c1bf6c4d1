// A row's own weight is a stale 1, and 50 is sent. No answer may come from the stale one.
import * as S from "subgraft";
import * as T from "type-graphql";
import { build, entities } from "../support/subgraphs";

const rates = new WeakMap();
const weigh = (product) => product.weight;

@T.ObjectType()
@S.Key("id")
class Product {
  #rate = 2;
  @T.Field(() => T.ID) id = 1;
  @T.Field(() => T.Float) @S.External() weight = 1;

  constructor() {
    rates.set(this, { rate: 2 });
  }
  get destructured() {
    const { weight } = this;
    return weight * this.#rate;
  }
  get privateFirst() {
    return this.#rate * weigh(this);
  }
  get throughHelper() {
    return this.privateFirst;
  }
  get commented() {
    // It does not read this.#rate.
    return this.weight * 2;
  }
  get inWeakMap() {
    return this.weight * rates.get(this).rate;
  }
  #memo;
  get memoized() {
    return (this.#memo ??= this.weight * 2);
  }
  get caught() {
    try {
      return this.#rate * this.weight;
    } catch {
      return 0;
    }
  }
  get helper() {
    return this.#rate;
  }
  get withHelper() {
    return this.weight * this.helper;
  }
  @T.Field(() => String) get label() {
    return `${this.id}-${rates.get(this)?.rate}`;
  }
  get rateOrDefault() {
    return rates.get(this)?.rate ?? 0;
  }
  get withDefault() {
    return this.weight * this.rateOrDefault;
  }
  method() {
    return this["weight"] * this.#rate;
  }
  async later() {
    await null;
    return this.weight * 2;
  }
  async laterAndPrivate() {
    await null;
    return this.#rate * this.weight;
  }
  @T.Field(() => T.Float) async rate() {
    await null;
    return this.#rate;
  }
}

async function shipping(property, row) {
  const type = S.describeObject(Product)
    .field("shipping", { type: () => T.Float, nullable: true, requires: "weight", property })
    .resolveReference(() => row);
  const sent = [{ __typename: "Product", id: 1, weight: 50 }];
  const subgraph = await build({ types: [type] });
  const { rows, errors } = await entities(subgraph, sent, "... on Product { shipping rate label }");
  expect(rows[0]).toMatchObject({ rate: 2, label: "1-2" });
  return errors[0]?.message ?? rows[0].shipping;
}

const uncertain = expect.stringMatching(/private state and "weight"/);

test.each([
  ["destructured", uncertain, uncertain],
  ["privateFirst", uncertain, uncertain],
  ["throughHelper", uncertain, uncertain],
  ["method", uncertain, uncertain],
  ["memoized", uncertain, uncertain],
  ["laterAndPrivate", uncertain, uncertain],
  ["caught", uncertain, undefined],
  ["inWeakMap", expect.stringMatching(/undefined/), expect.stringMatching(/undefined/)],
  ["commented", 100, 100],
  ["withDefault", 100, 100],
  ["withHelper", 100, uncertain],
  ["later", 100, 100],
])("%s sees the sent value, or fails", async (property, expected, ifFrozen) => {
  const row = new Product();
  const before = Object.getOwnPropertyDescriptors(row);
  for (let times = 0; times < 2; times++) expect(await shipping(property, row)).toEqual(expected);
  expect(Object.getOwnPropertyDescriptors(row)).toEqual(before);
  if (ifFrozen) expect(await shipping(property, Object.freeze(row))).toEqual(ifFrozen);
});

test("an asynchronous helper may use private state where the row has no stale value", async () => {
  class Row {
    #rate = 2;
    async load() {
      await null;
      return this.#rate;
    }
    async shipping() {
      return this["weight"] * (await this.load());
    }
  }
  const type = S.describeObject("Product")
    .key("id")
    .field("id", { type: () => T.ID })
    .field("weight", { type: () => T.Float, external: true })
    .field("shipping", { type: () => T.Float, requires: "weight" })
    .resolveReference(() => new Row());
  const sent = [{ __typename: "Product", id: 1, weight: 50 }];
  const { rows } = await entities(
    await build({ types: [type] }),
    sent,
    "... on Product { shipping }",
  );
  expect(rows).toEqual([{ shipping: 100 }]);
});
