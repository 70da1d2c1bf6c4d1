// The mistakes that neither the compiler nor an error shows. Each stands beside its correction.
import { IsOptional, Length, ValidateNested } from "class-validator";
import * as T from "subgraft/typed";
import { build, entities, run } from "../support/subgraphs";

const warningsOf = async (options) =>
  (await build(options)).warnings.map(({ code, coordinate }) => `${code} ${coordinate}`);

describe("an ID that is declared as a number", () => {
  test("warns where the representation fills it, since it then holds a string", async () => {
    @T.ObjectType()
    class Shop {
      @T.Field(() => T.ID) id!: bigint;
    }
    @T.ObjectType()
    @T.Key("id shop { id } rank code")
    class Item {
      @T.Field(() => T.ID) id!: number;
      @T.Field(() => Shop) shop!: Shop;
      @T.Field(() => T.Int) rank!: number;
      @T.Field(() => T.ID) code!: string;
      @T.Field(() => String) get held() {
        return typeof this.id;
      }
    }
    expect(await warningsOf({ types: [Item] })).toEqual([
      "ID_DECLARED_AS_NUMBER Item.id",
      "ID_DECLARED_AS_NUMBER Shop.id",
    ]);
    const sent = { __typename: "Item", id: 1, shop: { id: 2 }, rank: 3, code: "a" };
    const { rows } = await entities(await build({ types: [Item] }), [sent], "... on Item { held }");
    expect(rows).toEqual([{ held: "string" }]);
  });

  test("is right for a row that a reference resolver loads, or that is never fetched", async () => {
    @T.ObjectType()
    @T.Key("id")
    class Loaded {
      @T.Field(() => T.ID) id!: number;
      @T.ReferenceResolver() static byId(@T.Reference("id") id: string) {
        return { id: Number(id) };
      }
    }
    @T.ObjectType()
    @T.Key("id", { resolvable: false })
    class Named {
      @T.Field(() => T.ID) id!: number;
    }
    expect(await warningsOf({ types: [Loaded, Named] })).toEqual([]);
  });

  test("warns on a required value, and on a reference resolver's parameter", async () => {
    @T.ObjectType()
    @T.Key("id")
    class Order {
      @T.Field(() => T.ID) id!: number;
      @T.Field(() => T.ID) @T.External() buyerId!: number;
      @T.Field(() => Boolean) @T.Requires("buyerId") get isFirst() {
        return this.buyerId === 1;
      }
      @T.ReferenceResolver() static byId(@T.Reference("id") id: number) {
        return { id };
      }
    }
    expect(await warningsOf({ types: [Order] })).toEqual([
      "ID_DECLARED_AS_NUMBER Order.buyerId",
      "ID_DECLARED_AS_NUMBER Order",
    ]);
  });
});

describe("a nested input with rules", () => {
  const nothing = () => {};
  function resolvers({ onAddress = nothing, onPerson = nothing, options = {} }) {
    @T.InputType()
    class Address {
      @T.Field(() => String) @Length(5) zip;
    }
    @T.InputType()
    class Free {
      @T.Field(() => String) @IsOptional() text;
    }
    @T.InputType()
    class Person {
      @T.Field(() => [Address]) @onAddress homes;
      @T.Field(() => Free, { nullable: true }) free;
    }
    @T.ArgsType()
    class SaveArgs {
      @T.Field(() => Person) @onPerson person;
    }
    @T.Resolver()
    class People {
      @T.Query(() => Boolean) save(@T.Args(() => SaveArgs, options) _args) {
        return true;
      }
      @T.Query(() => Boolean) add(@T.Arg("person", () => Person, options) _person) {
        return true;
      }
    }
    return [People];
  }
  const entered = ValidateNested();

  test.each([
    [{}, ["Query.save(person:)", "Person.homes"]],
    [{ onAddress: entered }, ["Query.save(person:)"]],
    [{ onPerson: entered }, ["Person.homes"]],
    [{ onAddress: entered, onPerson: entered }, []],
  ])("warns exactly if a bad value gets through: %#", async (decorators, coordinates) => {
    const options = { resolvers: resolvers(decorators) };
    expect(await warningsOf(options)).toEqual(
      coordinates.map((it) => `NESTED_INPUT_NOT_VALIDATED ${it}`),
    );
    const { errors } = await run(await build(options), '{ save(person: { homes: { zip: "1" } }) }');
    expect(errors === undefined).toBe(coordinates.length > 0);
  });

  test("is no mistake where class-validator is not used", async () => {
    const off = { validate: false };
    expect(await warningsOf({ resolvers: resolvers({}), ...off })).toEqual([]);
    expect(await warningsOf({ resolvers: resolvers({}), validateFn: nothing })).toEqual([]);
    expect(await warningsOf({ resolvers: resolvers({ options: off }) })).toEqual([]);
  });
});

describe("a resolver class that is loaded and not listed", () => {
  @T.ObjectType()
  class User {
    @T.Field(() => String) email;
  }
  @T.ObjectType()
  class Admin extends User {}
  @T.Resolver(() => User)
  class Masking {
    @T.FieldResolver() email() {
      return "***";
    }
    @T.BatchResolver(() => T.Int) karma(@T.Roots() users) {
      return users.map(() => 1);
    }
  }

  test("warns of each field that vanishes or skips its resolver", async () => {
    expect((await build({ types: [User] })).warnings).toMatchObject([
      { code: "RESOLVER_NOT_LISTED", message: expect.stringContaining("User.email is served") },
      { code: "RESOLVER_NOT_LISTED", message: expect.stringContaining("User.karma is not in") },
    ]);
    expect(await warningsOf({ types: [Admin] })).toContain("RESOLVER_NOT_LISTED Admin.email");
    expect(await warningsOf({ resolvers: [Masking] })).toEqual([]);
  });

  test("is no mistake where something else resolves the fields, or the type is absent", async () => {
    const own = T.describeObject(User)
      .field("email", { resolve: () => "" })
      .field("karma", { type: () => T.Int, resolve: () => 2 });
    expect(await warningsOf({ types: [own] })).toEqual([]);
    expect(await warningsOf({})).toEqual([]);
  });
});

test("`name` on an input's field warns, and the remedy renames it", async () => {
  @T.InputType()
  class Base {
    @T.Field(() => String, { name: "takenAt" }) taken_at;
    @T.Field(() => String, { name: "unit" }) unit;
  }
  @T.InputType()
  class Reading extends Base {}
  expect(await warningsOf({ types: [Reading] })).toEqual(["INPUT_NAME_IGNORED Reading.taken_at"]);

  const renamed = T.describeInput(Reading).field("takenAt", { property: "taken_at" });
  const { warnings, sdl } = await build({ types: [renamed] });
  expect(warnings).toEqual([]);
  expect(sdl).toContain("takenAt: String!");
  expect(sdl).not.toContain("taken_at");
});

describe("a deprecated field that implements another", () => {
  const old = { deprecationReason: "Use title." };
  const written = { directives: ["@deprecated"] };
  const warning = ["DEPRECATED_IMPLEMENTATION Book.name"];

  test.each([
    [{}, old, warning],
    [{}, written, warning],
    [old, old, []],
    [written, old, []],
    [old, {}, []],
  ])("interface %j, implementation %j", async (onInterface, onType, expected) => {
    const type = () => String;
    const named = T.describeInterface("Named").field("name", { type, ...onInterface });
    const book = T.describeObject("Book")
      .implements(() => named)
      .field("name", { type, ...onType });
    expect(await warningsOf({ types: [book] })).toEqual(expected);
  });
});
