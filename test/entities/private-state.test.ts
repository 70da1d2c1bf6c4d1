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
  get maybeInWeakMap() {
    return this.weight * rates.get(this)?.rate;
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
  const { rows, errors } = await entities(subgraph, sent, "... on Product { shipping rate }");
  expect(rows[0].rate).toBe(2);
  return errors[0]?.message ?? rows[0].shipping;
}

const uncertain = expect.stringMatching(/private state and "weight"/);

test.each([
  ["destructured", 100, uncertain],
  ["privateFirst", 100, uncertain],
  ["throughHelper", 100, uncertain],
  ["commented", 100, 100],
  ["inWeakMap", 100, uncertain],
  ["maybeInWeakMap", 100, uncertain],
  ["withDefault", 100, 100],
  ["method", 100, uncertain],
  ["later", 100, 100],
  ["laterAndPrivate", uncertain, uncertain],
])("%s sees the sent value, or fails", async (property, expected, ifFrozen) => {
  const row = new Product();
  const before = Object.getOwnPropertyDescriptors(row);
  for (let times = 0; times < 2; times++) expect(await shipping(property, row)).toEqual(expected);
  expect(Object.getOwnPropertyDescriptors(row)).toEqual(before);
  expect(await shipping(property, Object.freeze(row))).toEqual(ifFrozen);
});
