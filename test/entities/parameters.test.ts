import { Injected, Key, Reference, ReferenceResolver } from "subgraft";
import {
  createParameterDecorator,
  Ctx,
  Field,
  ID,
  Info,
  ObjectType,
  Query,
  Resolver,
} from "type-graphql";
import { build, codesOf, entities, problemsOf, run } from "../support/subgraphs";

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) =>
        permutations(items.filter((it) => it !== item)).map((rest) => [item, ...rest]),
      );

test("each parameter gets its own value, in every order, on classes that all have a static byId", async () => {
  const decorators = {
    context: () => Ctx("who"),
    reference: () => Reference("id"),
    info: () => Info(),
    custom: () => createParameterDecorator(async ({ context }) => `custom ${context.who}`),
  };
  const orders = permutations(Object.keys(decorators));
  const types = orders.map(([a, b, c, d], index) => {
    @ObjectType(`T${index}`)
    @Key("id")
    class Entity {
      @Field(() => ID) id;
      @Field(() => [String]) got;
      @ReferenceResolver()
      static byId(
        @(decorators[a]()) w,
        @(decorators[b]()) x,
        @(decorators[c]()) y,
        @(decorators[d]()) z,
      ) {
        return { got: [w, x, y, z].map((value) => value.fieldName ?? value) };
      }
    }
    return Entity;
  });
  const { rows } = await entities(
    await build({ types }),
    orders.map((_, index) => ({ __typename: `T${index}`, id: "7" })),
    orders.map((_, index) => `... on T${index} { got }`).join(" "),
    { who: "ann" },
  );
  const expected = { context: "ann", reference: "7", info: "_entities", custom: "custom ann" };
  expect(rows.map((row) => row.got)).toEqual(
    orders.map((order) => order.map((name) => expected[name])),
  );
});

test("a method without decorated parameters gets (reference, context, info)", async () => {
  @ObjectType()
  @Key("userId")
  class User {
    @Field(() => ID, { name: "userId" }) id;
    @Field(() => String) got;
    @ReferenceResolver()
    static byId(reference, context, info) {
      return { got: JSON.stringify([reference, context, info.fieldName, this === User]) };
    }
  }
  const { rows } = await entities(
    await build({ types: [User] }),
    [{ __typename: "User", userId: 1, admin: true }],
    "... on User { got }",
    { a: 1 },
  );
  expect(JSON.parse(rows[0].got)).toEqual([
    { __typename: "User", id: "1" },
    { a: 1 },
    "_entities",
    true,
  ]);
});

test("two tenants' requests at once each see their own services", async () => {
  class Rows {
    constructor(readonly tenant) {}
    async name(id) {
      await new Promise(setImmediate);
      return { id, name: `${this.tenant} ${id}` };
    }
  }
  @ObjectType()
  @Key("id")
  class Team {
    @Field(() => ID) id;
    @Field(() => String) name;
    @ReferenceResolver()
    static byId(@Injected(Rows) rows, @Reference("id") id) {
      return rows.name(id);
    }
  }
  @ObjectType()
  @Key("id")
  class User {
    @Field(() => ID) id;
    @Field(() => String) name;
  }
  @Resolver(() => User)
  class Users {
    constructor(private rows) {}
    @ReferenceResolver()
    byId(@Reference("id") id) {
      return this.rows.name(id);
    }
    @Query(() => String)
    tenant(@Injected("tenant") tenant) {
      return tenant;
    }
  }
  const scope = (tenant) => ({
    get: async (token) =>
      token === "tenant" ? tenant : token === Rows ? new Rows(tenant) : new Users(new Rows(tenant)),
  });
  const subgraph = await build({
    resolvers: [Users],
    types: [Team],
    container: ({ context }) => context.scope,
  });
  const ask = (tenant) =>
    entities(
      subgraph,
      [
        { __typename: "User", id: 1 },
        { __typename: "Team", id: 2 },
      ],
      "... on User { name } ... on Team { name }",
      { scope: scope(tenant) },
    );
  const [a, b] = await Promise.all([ask("a"), ask("b")]);
  expect([a.rows, b.rows]).toEqual([
    [{ name: "a 1" }, { name: "a 2" }],
    [{ name: "b 1" }, { name: "b 2" }],
  ]);
  expect(await run(subgraph, "{ tenant }", { scope: scope("a") })).toEqual({
    data: { tenant: "a" },
  });
  expect(await codesOf({ resolvers: [Users] })).toEqual(["INJECTED_TOKEN_INVALID"]);
});

describe.each([true, false])("a nested key whose org is nullable: %s", (nullable) => {
  function declare(path) {
    @ObjectType()
    class Org {
      @Field(() => ID) id;
      @Field(() => String) name;
    }
    @ObjectType()
    @Key("org { id }")
    class Seat {
      @Field(() => Org, { nullable }) org;
      @Field(() => String, { nullable: true }) got;
      @ReferenceResolver()
      static byOrg(@Reference(path) got, @Reference("org") org) {
        return { got: `${got} ${org instanceof Org}` };
      }
    }
    return { types: [Seat] };
  }

  test("delivers the value at the path", async () => {
    const all = [{ id: 3 }, null].map((org) => ({ __typename: "Seat", org }));
    const { rows, errors } = await entities(
      await build(declare("org.id")),
      all,
      "... on Seat { got }",
    );
    expect(rows).toEqual([{ got: "3 true" }, nullable ? { got: "null false" } : null]);
    expect(errors).toHaveLength(nullable ? 0 : 1);
  });

  test.each(["org.name", "org.idd", "other"])("fails the build for the path %s", async (path) => {
    expect(await problemsOf(declare(path))).toMatchObject([
      { code: "REFERENCE_PATH_UNAVAILABLE", message: expect.stringContaining("org.id") },
    ]);
  });
});

test("keys are told from the paths, and all three shapes go to their own resolver in order", async () => {
  @ObjectType()
  @Key("id")
  @Key("sku")
  @Key("sku region")
  class Product {
    @Field(() => ID) id;
    @Field(() => String) sku;
    @Field(() => String) region;
    @Field(() => String) via;
    @ReferenceResolver()
    static bySku(@Reference("sku") sku) {
      return { via: `sku ${sku}` };
    }
    @ReferenceResolver()
    static byRegion(@Reference("region") region, @Reference("sku") sku) {
      return { via: `both ${sku} ${region}` };
    }
    @ReferenceResolver()
    static otherwise(@Reference() { id }) {
      return { via: `id ${id}` };
    }
  }
  @ObjectType()
  @Key("id")
  class User {
    @Field(() => ID) id;
  }
  const product = (key) => ({ __typename: "Product", ...key });
  const { rows } = await entities(
    await build({ types: [Product, User] }),
    [
      product({ sku: "a", region: "eu" }),
      { __typename: "User", id: 9 },
      product({ id: 1 }),
      product({ sku: "b" }),
      product({ sku: "c", region: null }),
    ],
    "... on Product { via } ... on User { id }",
  );
  expect(rows).toEqual([
    { via: "both a eu" },
    { id: "9" },
    { via: "id 1" },
    { via: "sku b" },
    { via: "sku c" },
  ]);
});
