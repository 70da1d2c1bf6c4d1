import * as S from "subgraft";
import * as T from "type-graphql";
import { build, codesOf, problemsOf } from "../support/subgraphs";

const id = { type: () => T.ID };
const user = () => S.describeObject("User").key("id").field("id", id);
const unloaded = (name) => S.describeObject(name).key("id").field("id", id).field("name", id);
const warningsOf = async (options) => (await build(options)).warnings;
const missing = (coordinate, words = "") => ({
  code: "REFERENCE_RESOLVER_MISSING",
  coordinate,
  message: expect.stringContaining(words),
});

describe("warnings", () => {
  const types = [unloaded("A"), unloaded("B")];

  test("are shaped as problems, and strict makes them problems", async () => {
    const warnings = await warningsOf({ types });
    expect(warnings).toMatchObject([
      { ...missing("A"), location: { file: __filename } },
      missing("B"),
    ]);
    expect(await problemsOf({ types, strict: true })).toEqual(warnings);
    await expect(build({ types, strict: true })).rejects.toThrow(
      'acceptWarnings: { REFERENCE_RESOLVER_MISSING: ["A"] }',
    );
  });

  test("are accepted by code and coordinate", async () => {
    const acceptWarnings = { REFERENCE_RESOLVER_MISSING: ["A"], CACHE_TAG_INVALID: ["B"] };
    expect(await warningsOf({ types, acceptWarnings })).toMatchObject([missing("B")]);
    expect(await problemsOf({ types, acceptWarnings, strict: true })).toMatchObject([missing("B")]);
    expect(await warningsOf({ types: [types[0]], acceptWarnings, strict: true })).toEqual([]);
  });

  test("are listed with the problems only under strict", async () => {
    const broken = [unloaded("A"), user().key("nope")];
    expect(await codesOf({ types: broken })).toEqual(["KEY_FIELD_UNKNOWN"]);
    expect(await codesOf({ types: broken, strict: true })).toEqual([
      "KEY_FIELD_UNKNOWN",
      "REFERENCE_RESOLVER_MISSING",
    ]);
  });

  test.each([{ KEY_FIELD_UNKNOWN: ["A"] }, { CACHE_TAG_INVALID: "A" }, ["A"], true])(
    "acceptWarnings: %j is refused",
    async (acceptWarnings) => {
      expect(await codesOf({ types, acceptWarnings })).toEqual(["OPTION_INVALID"]);
    },
  );
});

describe("an entity without a reference resolver", () => {
  function account() {
    @T.ObjectType()
    @S.Key("id")
    class Account {
      @T.Field(() => T.ID) id;
      @T.Field(() => T.Int) balance = 0;
    }
    return Account;
  }

  test("is warned of until the class that has one is listed", async () => {
    const Account = account();
    @T.Resolver(() => Account)
    class Accounts {
      @S.ReferenceResolver() find() {}
    }
    expect(await warningsOf({ types: [Account] })).toMatchObject([
      missing("Account", "nothing loads Account.balance:"),
    ]);
    expect(await warningsOf({ resolvers: [Accounts] })).toEqual([]);
  });

  test("is told that __resolveReference is not called", async () => {
    const types = [Object.assign(account(), { __resolveReference() {} })];
    expect(await warningsOf({ types })).toMatchObject([
      missing("Account", "Account.__resolveReference is not called"),
    ]);
  });

  test("is warned of for another key's field, and for a field inside a key", async () => {
    expect(await warningsOf({ types: [user().key("email").field("email", id)] })).toMatchObject([
      missing("User", "User.email"),
    ]);
    const Org = S.describeObject("Org").field("id", id).field("name", id);
    const Team = S.describeObject("Team")
      .key("org { id }")
      .field("org", { type: () => Org });
    expect(await warningsOf({ types: [Team] })).toMatchObject([missing("Team", "loads Org.name:")]);
  });

  test("is fine if every field is sent, computed or external, or it is never fetched", async () => {
    class Shelf {
      get label() {
        return "a";
      }
    }
    const Media = S.describeInterface("Media")
      .key("id")
      .field("id", id)
      .resolveReference(() => null);
    const types = [
      user()
        .field("karma", { ...id, external: true })
        .field("rank", { ...id, requires: "karma", resolve: () => 1 }),
      S.describeObject(Shelf).key("id").field("id", id).field("label", id),
      S.describeObject("Stub").key("id", { resolvable: false }).field("id", id).field("name", id),
      S.describeObject("Book")
        .implements(() => Media)
        .field("title", id),
    ];
    expect(await warningsOf({ types })).toEqual([]);
  });
});

describe("@CacheTag", () => {
  const Org = S.describeObject("Org").field("no", id);
  const Filter = S.describeInput("Filter").field("kind", id);
  const loaded = () =>
    user()
      .field("name", id)
      .field("org", { type: () => Org })
      .resolveReference(() => null);
  const root = (cacheTag) =>
    S.describeQuery().field("a", { ...id, args: { id, filter: { type: () => Filter } }, cacheTag });

  test.each([
    ["Org", "not an entity", S.describeObject("Org").field("no", id).cacheTag("a")],
    [
      "Org",
      "not an entity",
      S.describeObject("Org").key("no", { resolvable: false }).field("no", id).cacheTag("a"),
    ],
    ["User.x", "not a root field", loaded().field("x", { ...id, cacheTag: "a" })],
    ["User", 'there is no "nope"', loaded().cacheTag("{$key.nope}")],
    ["User", '@Key("id") lacks', loaded().cacheTag("{$key.name}")],
    ["User", '@Key("name") lacks', loaded().key("name").cacheTag("{$key.id}")],
    ["User", "only {$key.name}", loaded().cacheTag("{$args.id}")],
    ["User", "never closed", loaded().cacheTag("u-{$key.id")],
    ["Query.a", 'Did you mean "id"', root("{$args.idd}")],
    ["Query.a", 'there is no "nope"', root("{$args.filter.nope}")],
    ["Query.a", "not a scalar or enum", root("{$args.filter}")],
    ["Query.a", "only {$args.name}", root("{$key.id}")],
  ])("on %s: %s", async (coordinate, words, type) => {
    expect(await warningsOf({ types: [type] })).toMatchObject([
      { code: "CACHE_TAG_INVALID", coordinate, message: expect.stringContaining(words) },
    ]);
  });

  test("that names keys and arguments is fine", async () => {
    const Team = S.describeObject("Team")
      .key("org { no }")
      .field("org", { type: () => Org })
      .cacheTag("t-{$key.org.no}");
    const types = [Team, loaded().cacheTag("users"), root(["{$args.id}-{ $args.filter.kind }"])];
    expect(await warningsOf({ types })).toEqual([]);
  });
});

test("a batch whose parameter is declared as one value gets a warning", async () => {
  @T.ObjectType()
  @S.Key("id")
  class User {
    @T.Field(() => T.ID) id;
    @S.ReferenceResolver({ batch: true }) static find(@S.Reference("id") id: string) {
      return [{ id }];
    }
  }
  expect((await build({ types: [User] })).warnings).toMatchObject([
    { code: "BATCH_PARAMETER_NOT_LIST" },
  ]);
});
