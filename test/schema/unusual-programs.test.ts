import { parse, subscribe } from "graphql";
import * as S from "subgraft";
import * as T from "type-graphql";
import { build, problemsOf, run } from "../support/subgraphs";

const text = () => String;
const codesOf = async (options) => (await build(options)).warnings.map(({ code }) => code);

test("null is no description and no deprecation", async () => {
  const sdlWith = async (none) => {
    const options = { description: none, deprecationReason: none };
    const Kind = S.describeEnum("Kind").value("A", options);
    const args = { b: { type: text, ...options } };
    const query = S.describeQuery().field("a", { type: () => Kind, args, ...options });
    return (await build({ types: [query] })).sdl;
  };
  expect(await sdlWith(null)).toBe(await sdlWith(undefined));
  expect(() => S.describeQuery().field("a", { description: 0 as never })).toThrow(/be a string/);
});

test("implements: null is no interface", async () => {
  @T.InterfaceType({ implements: null })
  class Node {
    @T.Field(text) id;
  }
  expect((await build({ types: [Node] })).sdl).toContain("interface Node {");
});

test("an argument's decorators may be applied by hand, without an index", async () => {
  @T.Resolver()
  class Greetings {
    @T.Query(text) greet(_name: string) {}
  }
  for (const decorate of [T.Arg("name", text), S.Omittable()])
    decorate(Greetings.prototype, "greet", undefined);
  expect((await build({ resolvers: [Greetings] })).sdl).toMatch(/be null\."""\s+name: String\n/);
});

test("a getter and a reference resolver that is never called get a warning", async () => {
  const entity = () => {
    @T.ObjectType()
    @S.Key("id")
    class User {
      @T.Field(text) id;
      first;
      @T.Field(text) get name() {
        return `Mr ${this.first}`;
      }
    }
    return User;
  };
  const missing = ["REFERENCE_RESOLVER_MISSING"];
  const recipe = Object.assign(entity(), { __resolveReference: () => null });
  expect(await codesOf({ types: [recipe] })).toEqual(missing);

  const User = entity();
  expect(await codesOf({ types: [User] })).toEqual([]);
  @T.Resolver(() => User)
  class Users {
    @S.ReferenceResolver() find() {}
  }
  expect(await codesOf({ types: [User] })).toEqual(missing);
  expect(await codesOf({ resolvers: [Users] })).toEqual([]);
});

test("two descriptors that resolve one field get a warning", async () => {
  const query = (options) => S.describeQuery().field("a", { type: text, ...options });
  const first = query({ resolve: () => "1" });
  expect(await codesOf({ types: [first, query({ description: "A" })] })).toEqual([]);
  expect(await codesOf({ types: [first, query({ resolve: () => "2" })] })).toEqual([
    "FIELD_DECLARED_TWICE",
  ]);
});

test.each([
  [{ ENTITY_UNGARDED: [] }, /"acceptWarnings.ENTITY_UNGARDED".*Did you mean "ENTITY_UNGUARDED"/],
  [{ ENTITY_UNGUARDED: "User" }, /ENTITY_UNGUARDED" .* must be an array of coordinates/],
])("acceptWarnings: %j is refused by its key", async (accepted, message) => {
  expect(await problemsOf({ acceptWarnings: accepted as never })).toMatchObject([
    { code: "OPTION_INVALID", message: expect.stringMatching(message) },
  ]);
});

test("a second name for a method calls it, though a resolver has replaced it", async () => {
  @T.ObjectType()
  class Row {
    @T.Field(text) first() {
      return "method";
    }
  }
  const described = S.describeObject(Row)
    .field("first", { resolve: () => "resolver" })
    .field("second", { type: text, property: "first" });
  const query = S.describeQuery().field("row", { type: () => Row, resolve: () => new Row() });
  expect(await run(await build({ types: [described, query] }), "{ row { first second } }")).toEqual(
    {
      data: { row: { first: "resolver", second: "method" } },
    },
  );
});

test("an inherited input field is deprecated only if it is optional", async () => {
  @T.InputType()
  class Base {
    @T.Field(text, { deprecationReason: "old" }) needed;
    @T.Field(text, { deprecationReason: "old", nullable: true }) optional;
  }
  @T.InputType()
  class Input extends Base {}
  const args = { input: { type: () => Input } };
  const { sdl } = await build({ types: [S.describeQuery().field("a", { type: text, args })] });
  expect(sdl).toContain('needed: String!\n  optional: String @deprecated(reason: "old")');
});

test("a chain of 3,000 input types builds", async () => {
  const inputs = Array.from({ length: 3000 }, (_, at) =>
    S.describeInput(`I${at}`).field("next", {
      type: () => inputs[at + 1] ?? String,
      nullable: true,
    }),
  );
  const args = { input: { type: () => inputs[0] } };
  const query = S.describeQuery().field("a", { type: text, args, resolve: () => "ok" });
  const subgraph = await build({ types: [query] });
  expect(subgraph.sdl).toContain("input I2999");
  expect(await run(subgraph, "{ a(input: { next: {} }) }")).toEqual({ data: { a: "ok" } });
}, 60_000);

test("a filter takes events without done: false, and closes their source", async () => {
  let count = 0;
  const source = {
    [Symbol.asyncIterator]: () => source,
    next: async () => ({ value: ++count }),
    return: jest.fn(async () => ({ done: true })),
  };
  @T.Resolver()
  class Events {
    @T.Subscription(() => T.Int, { topics: "t", filter: ({ payload }) => payload % 2 === 0 })
    even(@T.Root() value) {
      return value;
    }
  }
  const pubSub = { publish() {}, subscribe: () => source };
  const { schema } = await build({ resolvers: [Events], pubSub: pubSub as never });
  const stream = await subscribe({ schema, document: parse("subscription { even }") });
  const received = [];
  for await (const { data } of stream as AsyncIterable<{ data }>)
    if (received.push(data.even) === 2) break;
  expect(received).toEqual([2, 4]);
  expect(source.return).toHaveBeenCalledTimes(1);
});
