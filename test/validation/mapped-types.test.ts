import { IsDefined, MinLength } from "class-validator";
import { printType } from "graphql";
import * as S from "subgraft";
import * as T from "type-graphql";
import books from "../../docs/examples/partial-updates/mapped";
import { build, run } from "../support/subgraphs";

@T.InputType()
class Base {
  @T.Field(() => String, { description: "What to call it." }) @MinLength(2) @IsDefined() name;
}

@T.InputType()
class Create extends Base {
  @T.Field(() => [[T.Int]]) grid;
  @T.Field(() => String, { nullable: true, deprecationReason: "Unused" }) bio;
  @T.Field(() => T.Int) rank = 3;
  @T.Field(() => Boolean, { defaultValue: true }) @S.Tag("beta") shown;
}

async function withInput(Mapped, options = {}, Kind = T.InputType) {
  @Kind()
  class Input extends Mapped {}
  const Parameter = Kind === T.ArgsType ? T.Args(() => Input) : T.Arg("input", () => Input);
  class Queries {
    @T.Query(() => String) go(@Parameter input) {
      return JSON.stringify(input);
    }
  }
  const subgraph = await build({ resolvers: [Queries], ...options });
  const call = async (args) => {
    const { data, errors } = await run(subgraph, `{ go(${args}) }`);
    return data
      ? JSON.parse(data.go)
      : errors[0].extensions.issues.map(({ path }) => path.join("."));
  };
  return {
    subgraph,
    call,
    printed: () => printType(subgraph.schema.getType("Input")).replace(/\s+/g, " "),
  };
}

test("PickType and OmitType keep types, descriptions, defaults, directives and rules", async () => {
  const picked = await withInput(S.PickType(Create, ["name", "rank"]));
  expect(picked.printed()).toBe(
    'input Input { """What to call it.""" name: String! rank: Int! = 3 }',
  );
  expect(await picked.call('input: { name: "Al" }')).toEqual({ name: "Al", rank: 3 });
  expect(await picked.call('input: { name: "A" }')).toEqual(["input.name"]);

  const omitted = await withInput(S.OmitType(Create, ["name", "rank"], T.InputType));
  expect(omitted.printed()).toBe(
    'input Input { grid: [[Int!]!]! bio: String @deprecated(reason: "Unused") shown: Boolean! = true }',
  );
  expect(omitted.subgraph.sdl).toContain('@tag(name: "beta")');
  expect(await omitted.call("input: { grid: [] }")).toEqual({ grid: [], shown: true });
});

test("a partial field is omittable, has no default, and is nullable only if it was", async () => {
  const { call, printed } = await withInput(S.PartialType(Create), {
    validate: { skipMissingProperties: false },
  });
  expect(printed()).toMatch(/grid: \[\[Int!\]!\] bio.* rank: Int """.* shown: Boolean }/);
  expect(await call("input: {}")).toEqual({});
  expect(await call("input: { bio: null }")).toEqual({ bio: null });
  expect(await call("input: { name: null, rank: null }")).toEqual(["input.name", "input.rank"]);
  expect(await call('input: { name: "A" }')).toEqual(["input.name"]);
  const nullable = await withInput(S.PartialType(Create), { nullableByDefault: true });
  expect(await nullable.call("input: { rank: null }")).toEqual({ rank: null });
});

test("they combine, make arguments too, and leave their source as it was", async () => {
  const { call } = await withInput(
    S.PartialType(S.PickType(Create, ["name", "rank"])),
    {},
    T.ArgsType,
  );
  expect([await call("rank: 1"), await call('name: "A"'), await call("rank: null")]).toEqual([
    { rank: 1 },
    ["name"],
    ["rank"],
  ]);
  expect((await withInput(Create)).printed()).toContain("rank: Int! = 3");
});

test("a descriptor of a class, and one of its own, are mapped alike", async () => {
  const source = S.describeInput(Create)
    .field("title", { property: "name" })
    .field("size", { type: () => T.Int, defaultValue: 2 });
  const Patch = source.pick("Some", ["name", "size", "rank"]).partial("Patch");
  const query = S.describeQuery().field("go", {
    type: () => String,
    args: { input: { type: () => Patch } },
    resolve: (_, { input }) => JSON.stringify(input),
  });
  const subgraph = await build({ types: [query] });
  expect(Object.keys(subgraph.schema.getType("Patch").getFields()).sort()).toEqual([
    "rank",
    "size",
    "title",
  ]);
  expect((await run(subgraph, "{ go(input: {}) }")).data).toEqual({ go: "{}" });
  expect(
    (await run(subgraph, '{ go(input: { title: "A" }) }')).errors[0].extensions.issues[0].path,
  ).toEqual(["input", "title"]);
});

describe("an object type", () => {
  @T.InterfaceType()
  @S.RowGuard((rows) => rows.map(({ mine }) => mine))
  class Owned {
    @T.Field(() => T.ID) id;
  }

  @T.ObjectType({ implements: Owned })
  @S.Key("id")
  class User {
    @T.Field(() => String) name;
    @T.Field(() => String, { nullable: true }) @T.Authorized() email;
    @T.Field(() => String, { nullable: true }) @S.Authenticated() phone;
    @T.Field(() => String) hash;
    @T.Field(() => String) greet(@T.Arg("word", () => String) word) {
      return `${word} ${this.name}`;
    }
  }

  test("keeps its methods and guards, but not its keys", async () => {
    @T.ObjectType()
    class Card extends S.PartialType(S.OmitType(User, ["hash"])) {}
    const row = { id: 1, name: "Al", email: "e", phone: "p" };
    const query = S.describeQuery().field("cards", {
      type: () => [Card],
      nullable: "items",
      resolve: () => [
        { ...row, mine: true },
        { ...row, mine: false },
      ],
    });
    const subgraph = await build({ types: [query], authChecker: () => false, access: () => null });
    const { data } = await run(subgraph, '{ cards { id email phone greet(word: "Hi") } }');
    expect(data.cards).toEqual([{ id: "1", email: null, phone: null, greet: "Hi Al" }, null]);
    expect(subgraph.sdl).toMatch(/type Card {\s+id: ID\s+name: String\n/);
    expect(subgraph.sdl).not.toMatch(/hash|@key\(|Omit|Partial/);
  });

  test("can be the source of an input", async () => {
    expect((await withInput(S.PickType(User, ["id", "name"]))).printed()).toBe(
      "input Input { id: ID! name: String! }",
    );
  });
});

test("a mistake is refused where it is written", () => {
  expect(() => S.OmitType(Create, ["nme"])).toThrow(
    /OmitType\(Create\) names "nme".*Did you mean "name"/,
  );
  expect(() => S.PickType(Create, "name")).toThrow(/takes an array of properties/);
  expect(() => S.PartialType(undefined)).toThrow(/import cycle/);
  expect(() => S.PartialType(class Plain {})).toThrow(/Plain, which has none/);
});

test("the guide's example", async () => {
  const mutation = 'mutation { updateBook(patch: { title: " B " }) { title edition } }';
  expect((await run(await books, mutation, { book: { title: "A", edition: 3 } })).data).toEqual({
    updateBook: { title: "B", edition: 3 },
  });
});
