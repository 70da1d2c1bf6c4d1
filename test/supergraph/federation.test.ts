import {
  buildSubgraph,
  describeObject,
  describeQuery,
  External,
  InterfaceObject,
  Key,
  Override,
  Provides,
  Reference,
  ReferenceResolver,
  Requires,
  Shareable,
} from "subgraft";
import { testSupergraph } from "subgraft/testing";
import { Field, ID, Int, InterfaceType, ObjectType, Query, Resolver } from "type-graphql";
import { fakeLogger } from "../server/clients";
import { addReview, buildShop, federated, refusal, reviewAdded } from "./shop";

const asked = ({ fetches }) => fetches.map(({ subgraph }) => subgraph);

function buildCatalog() {
  @InterfaceType()
  @Key("id")
  abstract class Media {
    @Field(() => ID) id: string;
    @Field() title: string;

    @ReferenceResolver()
    static find(@Reference("id") id: string) {
      return rows.find((row) => row.id === id);
    }
  }

  @ObjectType({ implements: Media })
  class Book extends Media {
    @Field(() => Int) grams: number;
    @Field() @Shareable() author: string;
    @Field() shelf: string;
    @Field() printedAt: Date;
  }

  @ObjectType({ implements: Media })
  class Film extends Media {
    @Field(() => Int) minutes: number;
  }

  const book = { grams: 400, author: "Shelley", shelf: "old", printedAt: new Date("1818-01-01") };
  const rows = [
    Object.assign(new Book(), { id: "b", title: "Frankenstein", ...book }),
    Object.assign(new Film(), { id: "f", title: "Metropolis", minutes: 153 }),
  ];

  @Resolver()
  class MediaResolver {
    @Query(() => [Media]) media() {
      return rows;
    }
  }
  return buildSubgraph({ name: "catalog", resolvers: [MediaResolver], types: [Book, Film] });
}

function buildRatings() {
  @ObjectType()
  @InterfaceObject()
  @Key("id")
  class Media {
    @Field(() => ID) id: string;
    @Field(() => Int) get stars(): number {
      return this.id === "b" ? 4 : 5;
    }
  }

  @Resolver()
  class RatingResolver {
    @Query(() => [Media]) best() {
      return ["f", "b"].map((id) => Object.assign(new Media(), { id }));
    }
  }
  return buildSubgraph({ name: "ratings", resolvers: [RatingResolver] });
}

function buildShipping() {
  @ObjectType()
  @Key("id")
  class Book {
    @Field(() => ID) id: string;
    @Field(() => Int) @External() grams: number;
    @Field() @External() printedAt: Date;
    @Field() @External() author: string;
    @Field() @Requires("grams printedAt") get label(): string {
      return `${this.grams} g, ${this.printedAt.getUTCFullYear()}`;
    }
    @Field() @Override("catalog") get shelf(): string {
      return "new";
    }
  }

  @Resolver()
  class ParcelResolver {
    @Query(() => Book) @Provides("author") packed() {
      return { id: "b", author: "Shelley, as provided" };
    }
    @Query(() => Book) unpacked() {
      return { id: "b" };
    }
  }
  return buildSubgraph({ name: "shipping", resolvers: [ParcelResolver] });
}

describe("with decorated subgraphs", () => {
  let graph;
  beforeAll(async () => {
    graph = await testSupergraph([buildCatalog(), buildRatings(), buildShipping()]);
  });

  test("an @interfaceObject adds its field to every implementation", async () => {
    expect(await graph.execute("{ media { title stars ... on Film { s: stars } } }")).toEqual({
      data: {
        media: [
          { title: "Frankenstein", stars: 4 },
          { title: "Metropolis", stars: 5, s: 5 },
        ],
      },
    });
  });

  test("the interface's owner tells what an @interfaceObject is", async () => {
    const query = "{ best { __typename title ... on Film { minutes } ... on Book { label } } }";
    expect(await graph.execute(query)).toEqual({
      data: {
        best: [
          { __typename: "Film", title: "Metropolis", minutes: 153 },
          { __typename: "Book", title: "Frankenstein", label: "400 g, 1818" },
        ],
      },
    });
  });

  test("@requires fetches what the client did not ask for", async () => {
    const result = await graph.execute("{ media { ... on Book { label } } }");
    expect(result).toEqual({ data: { media: [{ label: "400 g, 1818" }, {}] } });
    expect(asked(result)).toEqual(["catalog", "shipping"]);
  });

  test("@provides saves a fetch, on its own path only", async () => {
    const packed = await graph.execute("{ packed { author } }");
    expect(packed).toEqual({ data: { packed: { author: "Shelley, as provided" } } });
    expect(asked(packed)).toEqual(["shipping"]);
    expect(await graph.execute("{ unpacked { author } }")).toEqual({
      data: { unpacked: { author: "Shelley" } },
    });
  });

  test("@override moves a field", async () => {
    expect(await graph.execute("{ media { ... on Book { shelf } } }")).toEqual({
      data: { media: [{ shelf: "new" }, {}] },
    });
  });
});

describe("@override with a label", () => {
  afterEach(() => jest.restoreAllMocks());

  async function sidesUnder(label, rolls, overrideLabels?) {
    const build = (name, moved) => {
      const side = { type: () => String, resolve: () => name, ...moved };
      const Item = describeObject("Item")
        .key("id")
        .field("id", { type: () => ID })
        .field("side", side);
      const query = describeQuery()
        .field("side", side)
        .field(name, { type: () => Item, resolve: () => ({ id: 1 }) });
      return buildSubgraph({ name, types: [query] });
    };
    const graph = await testSupergraph(
      [build("old", {}), build("new", { override: { from: "old", label } })],
      { logger: fakeLogger(), overrideLabels },
    );
    const sides = [];
    for (const roll of rolls) {
      // A second roll within the operation would come out the other way.
      jest
        .spyOn(Math, "random")
        .mockReturnValue(1 - roll)
        .mockReturnValueOnce(roll);
      const { data } = await graph.execute("{ side old { side } new { side } }");
      sides.push([data.side, data.old.side, data.new.side].join());
    }
    return sides;
  }

  test("percent(n) sends all of an operation one way", async () => {
    expect(await sidesUnder("percent(50)", [0.1, 0.9, 0.1])).toEqual([
      "new,new,new",
      "old,old,old",
      "new,new,new",
    ]);
  });

  test("any other label is off", async () => {
    expect(await sidesUnder("beta", [0.1, 0.9])).toEqual(["old,old,old", "old,old,old"]);
  });

  test("unless the option turns it on, for all operations or for some", async () => {
    expect(await sidesUnder("beta", [0.9], ["beta"])).toEqual(["new,new,new"]);
    const choose = jest.fn().mockResolvedValueOnce(["beta"]).mockReturnValue([]);
    expect(await sidesUnder("beta", [0.9, 0.9], choose)).toEqual(["new,new,new", "old,old,old"]);
  });
});

describe("entities", () => {
  test("are fetched afresh after each mutation field", async () => {
    const shop = await buildShop();
    const graph = await testSupergraph([shop.products, shop.reviews]);
    const { data } = await graph.execute(`
      mutation {
        a: addReview(id: 1, body: "x") { ...Name }
        rename(id: 1, name: "Desk")
        b: addReview(id: 1, body: "y") { ...Name }
      }
      fragment Name on Review { product { name } }`);
    expect([data.a.product.name, data.b.product.name]).toEqual(["Table", "Desk"]);
  });

  test("are fetched afresh for each event, and one event's errors stay with it", async () => {
    const shop = await buildShop();
    const graph = await testSupergraph([shop.products, shop.reviews]);
    const events = await graph.subscribe(reviewAdded);
    const seen = [];
    for (const name of ["Table", undefined, "Desk"]) {
      if (name) shop.names.set("1", name);
      else shop.names.delete("1");
      await graph.execute(addReview(1, "x"));
      const [{ data, errors }] = await events.take(1);
      seen.push([data.reviewAdded.product?.name, errors?.[0].path]);
    }
    await graph.stop();
    expect(seen).toEqual([
      ["Table", undefined],
      [undefined, ["reviewAdded", "product", "name"]],
      ["Desk", undefined],
    ]);
  });

  test("are asked for once each, and never mixed up because their keys read alike", async () => {
    const person = 'type Person @key(fields: "first last") { first: String! last: String!';
    const people = ["Mary Ann|Lee", "Mary|Ann Lee", "Mary Ann|Lee"].map((name) => name.split("|"));
    const graph = await testSupergraph([
      federated("a", `type Query { people: [Person!]! } ${person} }`, {
        Query: { people: people.map(([first, last]) => ({ first, last })) },
      }),
      federated("b", `${person} greeting: String! }`, {
        Person: ({ first }) => ({ greeting: `Dear ${first}` }),
      }),
    ]);
    const { data, fetches } = await graph.execute("{ people { greeting } }");
    expect(data.people).toEqual(people.map(([first]) => ({ greeting: `Dear ${first}` })));
    expect(Object.values(fetches[1].variables).flat()).toHaveLength(2);
  });
});

describe("what a client's query cannot disturb", () => {
  let graph;
  beforeAll(async () => {
    const fail = () => Promise.reject(refusal("no", "NO"));
    graph = await testSupergraph([
      federated(
        "a",
        `type Query { item: Item secret: Int @inaccessible }
         type Subscription { changed: Item }
         type Item @key(fields: "id") { id: ID! sku: String weight: Int }
         type Box @key(fields: "id") { id: ID! size: Int @shareable }`,
        { Item: { weight: 5 } },
      ),
      federated(
        "b",
        'type Item @key(fields: "id") { id: ID! echo(n: Int): Int inner: Item broken: Int! }',
        { Item: { echo: ({ n }) => n, broken: fail } },
      ),
      federated(
        "c",
        `type Item @key(fields: "id") {
           id: ID! weight: Int @external cost: Int @requires(fields: "weight")
           box: Box @requires(fields: "weight") @provides(fields: "size") }
         type Box @key(fields: "id") { id: ID! size: Int @external }`,
        { Item: ({ weight }) => ({ cost: weight * 10, box: { id: `for ${weight}` } }) },
      ),
    ]);
  });
  afterAll(() => graph.stop());

  test("an alias cannot stand in for a key or a required field", async () => {
    const fields = "fragment F on Item { id: sku weight: echo(n: 1000) cost }";
    const item = { id: "Item.sku", weight: 1000, cost: 50 };
    expect(await graph.execute(`{ secret: item { ...F } } ${fields}`)).toEqual({
      data: { secret: item },
    });
    const events = await graph.subscribe(`subscription { item: changed { ...F } } ${fields}`);
    expect(await events.take(2)).toEqual([{ data: { item } }]);
  });

  test("an alias may be any name, and errors use it", async () => {
    const { data, errors } = await graph.execute(
      "{ _entities: item { constructor: echo(n: 1) _v0_a: echo(n: 2) sku: inner { id: broken } } }",
    );
    expect(data).toEqual({ _entities: { constructor: 1, _v0_a: 2, sku: null } });
    expect(errors.map(({ path }) => path)).toEqual([["_entities", "sku", "id"]]);
  });

  test("a field with both @requires and @provides gets what it requires", async () => {
    expect(await graph.execute("{ item { box { id size } } }")).toEqual({
      data: { item: { box: { id: "for 5", size: 1 } } },
    });
  });

  test.each(["secret", "_service { sdl }", "_entities(representations: []) { __typename }"])(
    "clients cannot ask for %s",
    async (field) => {
      const { errors, fetches } = await graph.execute(`{ ${field} }`);
      expect([errors[0].extensions.code, fetches]).toEqual(["GRAPHQL_VALIDATION_FAILED", []]);
    },
  );
});

test("custom scalars pass unharmed: large literals, defaults, and JSON in a key", async () => {
  const key = { constructor: "text", a: {} };
  const row = 'scalar Any type Row @key(fields: "key") { key: Any!';
  const graph = await testSupergraph([
    federated("a", `${row} } type Query { row: Row echo(value: Any = "0x"): Any }`, {
      Query: { row: { key }, echo: ({ value }) => value },
    }),
    federated("b", `${row} note: Int }`),
  ]);
  expect(await graph.execute("{ echo(value: 9007199254740993) row { key note } }")).toEqual({
    data: { echo: "9007199254740993", row: { key, note: 1 } },
  });
  const { data, fetches } = await graph.execute("query ($v: Any) { a: echo b: echo(value: $v) }");
  expect([data, fetches[0].variables]).toEqual([{ a: "0x", b: "0x" }, {}]);
});
