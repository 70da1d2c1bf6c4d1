// Any object that type-graphql can serve can be an entity, and none is written to.
import { External, Key, ReferenceResolver, Requires } from "subgraft";
import { Field, FieldResolver, Float, ID, ObjectType, Resolver, Root } from "type-graphql";
import { build, entities } from "../support/subgraphs";

const ask = async (options, selection) =>
  entities(
    await build(options),
    [{ __typename: "Product", id: 1, weight: 3 }],
    `... on Product { ${selection} }`,
  );

test("getters, methods, private state and @Root all see the required values", async () => {
  const secrets = new WeakMap();
  @ObjectType()
  @Key("id")
  class Product {
    #rate = 0;
    #weight = 99;
    @Field(() => ID) id = 1;
    @Field(() => Float) @External() get weight() {
      return this.#weight;
    }
    @Field(() => Float) get rate() {
      return this.#rate;
    }
    @Field(() => Float) fee() {
      return secrets.get(this);
    }
    get doubled() {
      return this.weight * 2;
    }
    @Field(() => Float) @Requires("weight") get shipping() {
      return this.doubled * this.rate + this.fee();
    }
    @Field(() => Float, { nullable: true }) @Requires("weight") get impossible() {
      return this.#rate * this.doubled;
    }
    @ReferenceResolver()
    static find() {
      const product = new Product();
      product.#rate = 10;
      secrets.set(product, 1);
      return Object.freeze(product);
    }
  }
  @Resolver(() => Product)
  class Products {
    @FieldResolver(() => String)
    @Requires("weight")
    summary(@Root() product: Product) {
      return `${product instanceof Product} ${JSON.stringify({ ...product })}`;
    }
  }
  const { rows, errors } = await ask(
    { resolvers: [Products] },
    "rate fee shipping summary impossible",
  );
  expect(rows).toEqual([
    { rate: 10, fee: 1, shipping: 61, summary: 'true {"id":1,"weight":3}', impossible: null },
  ]);
  expect(errors).toMatchObject([
    { message: expect.stringContaining('reads both private state and "weight"') },
  ]);
});

test("an ORM's row, whose columns are getters, is read as it is", async () => {
  class Model {
    constructor(private values) {}
    get id() {
      return this.values.id;
    }
    get label() {
      return Promise.resolve(this.values.label);
    }
    get weight() {
      return this.values.weight;
    }
    set weight(_value) {
      throw new Error("written to");
    }
  }
  @ObjectType()
  @Key("id")
  class Product {
    @Field(() => ID) id;
    @Field(() => String) label;
    @Field(() => Float) @External() weight;
    @Field(() => Float) @Requires("weight") get shipping() {
      return this.weight + 1;
    }
    @ReferenceResolver({ batch: true })
    static find() {
      return [new Model({ id: 1, label: "lazy", weight: 99 })];
    }
  }
  expect(await ask({ types: [Product] }, "id label shipping")).toEqual({
    rows: [{ id: "1", label: "lazy", shipping: 4 }],
    errors: [],
  });
});

test("each getter gets its own copy of a plain row", async () => {
  let copies = 0;
  @ObjectType()
  @Key("id")
  class Product {
    constructor() {
      copies++;
    }
    @Field(() => ID) id;
    @Field(() => String) get a() {
      return `a${this.id}`;
    }
    @Field(() => String) get b() {
      return `b${this.a}`;
    }
    @ReferenceResolver()
    static find() {
      return { id: 1, a: "a column of the same name" };
    }
  }
  expect((await ask({ types: [Product] }, "id a b")).rows).toEqual([
    { id: "1", a: "a1", b: "ba1" },
  ]);
  expect(copies).toBe(2);
});

test("a subclass inherits a static resolver as its own, and may cover the key itself", async () => {
  @ObjectType()
  @Key("id")
  abstract class Base {
    @Field(() => ID) id;
    @Field(() => String) via;
    @ReferenceResolver() static find() {
      return { via: this.name };
    }
  }
  @ObjectType()
  class Product extends Base {}
  @ObjectType()
  class Other extends Base {
    @ReferenceResolver() static own() {
      return { via: "own" };
    }
  }
  const all = ["Product", "Other"].map((__typename) => ({ __typename, id: 1 }));
  const { rows } = await entities(
    await build({ types: [Product, Other] }),
    all,
    "... on Product { via } ... on Other { via }",
  );
  expect(rows).toEqual([{ via: "Product" }, { via: "own" }]);
});
