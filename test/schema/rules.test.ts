import { readdirSync, readFileSync } from "node:fs";
import * as S from "subgraft";
import * as T from "type-graphql";
import { errorCodes, warningCodes } from "../../src/model/problem-codes";
import { build, problemsOf } from "../support/subgraphs";

const id = { type: () => T.ID };
const int = { type: () => T.Int };
const find = (reference) => reference;
const user = () => S.describeObject("User").field("id", id).field("email", id);
const address = () => S.describeObject("Address").field("zip", id);
const only = (...types) => ({ types });
const field = (options, rest = {}) => ({
  types: [
    user()
      .key("id")
      .field("x", { ...int, ...options }),
  ],
  ...rest,
});
const withAddress = () => {
  const type = address();
  return user().field("address", { type: () => type });
};
const node = () => S.describeInterface("Node").field("id", id);
const once = (value) => () => value;
const fromContext = (text, options = {}) =>
  only(
    user()
      .key("id")
      .federationContext("me")
      .field("x", {
        ...int,
        args: { a: { ...id, nullable: true, fromContext: text, ...options } },
      }),
  );

function decorated(decorate) {
  @T.ObjectType()
  @S.Key("id")
  @S.Key("sku region")
  @S.Key("sku batch")
  class Product {
    @T.Field(() => T.ID) id;
    @T.Field(() => T.ID) sku;
    @T.Field(() => T.ID) region;
    @T.Field(() => T.ID) batch;
    static find() {}
  }
  decorate(Product);
  return only(Product);
}
const reading = (...paths) =>
  decorated((Product) => {
    paths.forEach((path, index) => path && S.Reference(path)(Product, "find", index));
    S.ReferenceResolver()(Product, "find", {});
  });

const cases = [
  ["ACCESS_OPTION_MISSING", 'access: "gateway"', () => field({ authenticated: true })],
  [
    "ACCESS_REQUIREMENTS_EMPTY",
    "empty list",
    () => field({ requiresScopes: [[]] }, { access: "gateway" }),
  ],
  ["AUTH_CHECKER_MISSING", "`authChecker`", () => field({ authorized: true })],
  [
    "CACHE_CONTROL_INVALID",
    "Keep one",
    () => field({ cacheControl: { maxAge: 1, inheritMaxAge: true } }),
  ],
  ["COMPOSE_DIRECTIVE_INVALID", "not defined", () => ({ composeDirectives: ["@custom"] })],
  [
    "COMPOSE_DIRECTIVE_INVALID",
    "no link imports",
    () => ({
      composeDirectives: ["@a"],
      types: [S.describeDirective("a", { locations: ["OBJECT"] })],
    }),
  ],
  ["CONTEXT_NAME_INVALID", "letters and digits", () => only(user().federationContext("my_user"))],
  [
    "DECORATOR_OUTSIDE_SCHEMA",
    "Add @Field()",
    () => decorated((P) => S.External()(P.prototype, "weight")),
  ],
  ["DECORATOR_OUTSIDE_SCHEMA", "is static", () => decorated((P) => S.Authenticated()(P, "find"))],
  [
    "DECORATOR_OUTSIDE_SCHEMA",
    "Add @Arg",
    () => decorated((P) => S.Tag("a")(P.prototype, "id", 0)),
  ],
  [
    "DECORATOR_OUTSIDE_SCHEMA",
    "Make it static",
    () => decorated((P) => S.ReferenceResolver()(P.prototype, "find", {})),
  ],
  [
    "DECORATOR_OUTSIDE_SCHEMA",
    "Add @ReferenceResolver()",
    () => decorated((P) => S.Reference()(P, "find", 0)),
  ],
  [
    "DECORATOR_OUTSIDE_SCHEMA",
    "is a resolver class",
    () => {
      @T.Resolver()
      @S.Authenticated()
      class Root {
        @T.Query(() => String) a() {}
      }
      return { resolvers: [Root] };
    },
  ],
  [
    "DEFAULT_VALUE_INVALID",
    "Int cannot represent",
    () => field({ args: { a: { ...int, defaultValue: "x" } } }),
  ],
  [
    "DIRECTIVE_INVALID",
    'Did you mean "resolvable"',
    () => only(user().key("id", { resolveable: false })),
  ],
  ["DIRECTIVE_INVALID", "of type Int!", () => field({ cost: 1.5 })],
  ["DIRECTIVE_INVALID", "list of lists", () => field({ requiresScopes: ["a", "b"] })],
  [
    "DIRECTIVE_INVALID",
    "not one directive",
    () => field({ directives: ["@a type Injected { a: ID }"] }),
  ],
  [
    "DIRECTIVE_INVALID",
    'no argument "b"',
    () => only(user().directive("@a(b: 1)"), S.describeDirective("a", { locations: ["OBJECT"] })),
  ],
  [
    "DIRECTIVE_MISPLACED",
    "cannot go on a field of an interface",
    () => only(node().field("x", { ...int, shareable: true })),
  ],
  [
    "DIRECTIVE_MISPLACED",
    "belongs on an object type, or an interface",
    () => decorated((P) => S.Key("id")(P.prototype, "id")),
  ],
  [
    "DIRECTIVE_MISPLACED",
    "@InterfaceObject",
    () => ({ types: [user().key("id").interfaceObject().authenticated()], access: "gateway" }),
  ],
  [
    "DIRECTIVE_MISPLACED",
    "allows ENUM",
    () => only(user().directive("@a"), S.describeDirective("a", { locations: ["ENUM"] })),
  ],
  ["DIRECTIVE_REPEATED", "@Cost twice", () => only(user().cost(1).cost(2))],
  [
    "DIRECTIVE_TOO_NEW",
    '@Override with "label" needs Federation 2.7',
    () => field({ override: { from: "a", label: "b" } }, { federation: "2.3" }),
  ],
  [
    "DIRECTIVE_TOO_NEW",
    "@Shareable needs Federation 2.0",
    () => field({ shareable: true }, { federation: "1" }),
  ],
  [
    "DIRECTIVE_TOO_NEW",
    "on an interface needs Federation 2.3",
    () => ({ types: [node().key("id")], federation: "2.2" }),
  ],
  ["DIRECTIVE_UNKNOWN", 'Did you mean "@shareable"', () => field({ directives: ["@sharable"] })],
  [
    "EXTERNAL_CONFLICT",
    "@External and @Override",
    () =>
      only(
        user()
          .key("x")
          .field("x", { ...int, external: true, override: "a" }),
      ),
  ],
  ["EXTERNAL_UNUSED", "User.x is @External", () => field({ external: true })],
  [
    "FIELD_SET_ARGUMENTS",
    "has arguments",
    () =>
      only(
        user()
          .key("x")
          .field("x", { ...int, args: { a: int } }),
      ),
  ],
  [
    "FIELD_SET_ARGUMENTS",
    "was not provided",
    () =>
      only(
        user()
          .field("x", { ...int, external: true, args: { a: int } })
          .field("y", { ...int, requires: "x" }),
      ),
  ],
  ["FIELD_SET_FRAGMENT", 'Did you mean "User"', () => only(user().key("... on Usr { id }"))],
  ["FIELD_SET_SELECTION_MISSING", '"address { zip }"', () => only(withAddress().key("address"))],
  ["FIELD_SET_SELECTION_NEEDLESS", "Remove the braces", () => only(user().key("id { value }"))],
  ["FIELD_SET_SYNTAX", "does not parse", () => only(user().key("id {"))],
  ["FIELD_SET_SYNTAX", "does not parse", () => only(user().key("id } { email"))],
  ["FIELD_SET_SYNTAX", "alias", () => only(user().key("a: id"))],
  ["FROM_CONTEXT_INVALID", 'Did you mean "me"', () => fromContext("$mee { id }")],
  [
    "FROM_CONTEXT_INVALID",
    "of type ID, nullable",
    () => fromContext("$me { id }", { nullable: false }),
  ],
  ["FROM_CONTEXT_INVALID", "one scalar or enum", () => fromContext("$me { id email }")],
  [
    "INJECTED_TOKEN_INVALID",
    "import cycle",
    () =>
      decorated((P) => (S.Injected(undefined)(P, "find", 0), S.ReferenceResolver()(P, "find", {}))),
  ],
  [
    "INTERFACE_KEY_NOT_RESOLVABLE",
    "interface Node",
    () =>
      only(
        user()
          .key("id", { resolvable: false })
          .implements(once(node().key("id"))),
      ),
  ],
  ["INTERFACE_OBJECT_WITHOUT_KEY", "needs a @Key", () => only(user().interfaceObject())],
  [
    "KEY_COVERED_TWICE",
    "number 2",
    () => only(user().key("id").resolveReference(find).resolveReference(find)),
  ],
  [
    "KEY_FIELD_TYPE",
    "the interface Node",
    () =>
      only(
        user()
          .field("node", { type: once(node()) })
          .key("node { id }"),
      ),
  ],
  [
    "KEY_FIELD_UNKNOWN",
    'schema\'s names. Did you mean "userId"',
    () =>
      only(
        S.describeObject("User")
          .field("userId", { ...id, property: "id" })
          .key("id"),
      ),
  ],
  [
    "KEY_UNCOVERED",
    '{ key: "email" }',
    () => only(user().key("id").key("email").resolveReference(find, { key: "id" })),
  ],
  ["LIST_SIZE_INVALID", "not a list", () => field({ listSize: { assumedSize: 1 } })],
  ["NAME_INVALID", '"first name"', () => only(user().field("first name", id))],
  ["NAME_INVALID", "Pass { name }", () => only(S.describeEnum({ A: 1 }))],
  ["NAME_TAKEN", "reserved", () => only(S.describeObject("_Service").field("id", id))],
  [
    "NAME_TAKEN",
    "subgraft adds Query._entities",
    () => only(S.describeQuery().field("_entities", id).field("a", id)),
  ],
  ["OPTION_INVALID", 'Did you mean "resolvers"', () => ({ resolver: [] })],
  ["OPTION_INVALID", "import cycle", () => only(undefined)],
  ["OPTION_INVALID", `"2.15", but got '3'`, () => ({ federation: "3" })],
  ["OVERRIDE_FROM_SELF", '"test"', () => field({ override: "test" })],
  [
    "OVERRIDE_LABEL_INVALID",
    "percent(25)",
    () => field({ override: { from: "a", label: "percent(101)" } }),
  ],
  [
    "PROVIDES_FIELD_NOT_EXTERNAL",
    "Address.zip",
    () => field({ type: once(address()), provides: "zip" }),
  ],
  [
    "PROVIDES_FIELD_UNKNOWN",
    'Did you mean "zip"',
    () => field({ type: once(address()), provides: "zpi" }),
  ],
  ["PROVIDES_ON_LEAF", "Int has no fields", () => field({ provides: "id" })],
  ["REFERENCE_KEY_UNKNOWN", "has no key", () => only(user().resolveReference(find))],
  [
    "REFERENCE_KEY_UNKNOWN",
    'Did you mean "id"',
    () => only(user().key("id").resolveReference(find, { key: "idd" })),
  ],
  [
    "REFERENCE_KEY_UNKNOWN",
    "resolvable: false",
    () => only(user().key("id", { resolvable: false }).resolveReference(find)),
  ],
  ["REFERENCE_KEY_UNKNOWN", "more than one key", () => reading("sku")],
  ["REFERENCE_KEY_UNKNOWN", "no one key", () => reading("id", "region")],
  ["REFERENCE_PATH_UNAVAILABLE", 'Did you mean "region"', () => reading("regoin")],
  [
    "REFERENCE_RESOLVER_INVALID",
    'Use true or "ordered"',
    () => only(user().key("id").resolveReference(find, { batch: "yes" })),
  ],
  [
    "REFERENCE_RESOLVER_INVALID",
    "parameter 1",
    () => decorated((P) => (S.Reference()(P, "find", 1), S.ReferenceResolver()(P, "find", {}))),
  ],
  [
    "REQUIRES_FIELD_NOT_EXTERNAL",
    "mark User.email with @External()",
    () => field({ requires: "email" }),
  ],
  ["REQUIRES_FIELD_UNKNOWN", 'Did you mean "email"', () => field({ requires: "emial" })],
  [
    "SCHEMA_INVALID",
    "expects type ID!",
    () => only(user().field("id", int).implements(once(node()))),
  ],
  [
    "SUBSCRIPTION_SOURCE_MISSING",
    "`subscribe`",
    () => only(S.describeSubscription().field("a", id)),
  ],
  ["TYPE_UNKNOWN", "the class Plain needs", () => field({ type: once(class Plain {}) })],
  [
    "TYPE_UNKNOWN",
    "Address cannot be one",
    () => field({ args: { a: { type: once(address()) } } }),
  ],
  ["TYPE_UNKNOWN", "is for lists", () => field({ nullable: "items" })],
];

test.each(cases)("%s: %s", async (code, words, declare) => {
  expect(await problemsOf(declare())).toMatchObject([
    { code, message: expect.stringContaining(words) },
  ]);
});

test("every code has a test and a row in the docs", () => {
  const tests = [__dirname, `${__dirname}/../guards`].flatMap((folder) =>
    readdirSync(folder)
      .filter((file) => file.endsWith(".test.ts"))
      .map((file) => readFileSync(`${folder}/${file}`, "utf8")),
  );
  const isTested = (code) => tests.some((text) => text.includes(code));
  expect([...errorCodes, ...warningCodes].filter((code) => !isTested(code))).toEqual([]);
  const documented = readFileSync(`${__dirname}/../../docs/reference/problems.md`, "utf8").match(
    /(?<=^\| `)[A-Z_]+/gm,
  );
  expect(documented.sort()).toEqual([...errorCodes, ...warningCodes].sort());
});

test("one error lists every mistake, with its class, property, line and a suggestion", async () => {
  @T.ObjectType()
  class Address {
    @T.Field(() => String) zap;
  }
  @T.ObjectType()
  @S.Key("idd")
  class Account {
    @T.Field(() => T.ID) id;
    @T.Field(() => Address) @S.External() addr;
    @S.Requires("addr { zip }")
    @T.Field(() => T.Int, { name: "shipping" })
    cost;
    @S.Provides("id")
    @T.Field(() => String)
    note;
  }
  @T.ObjectType("Item")
  @S.Key("id")
  @S.Key("sku")
  class Product {
    @T.Field(() => T.ID) id;
    @T.Field(() => T.ID) sku;
    @S.ReferenceResolver() static byId(@S.Reference("id") _id) {}
  }
  const error = await build({ types: [Account, Product] }).catch((thrown) => thrown);
  const lines = readFileSync(__filename, "utf8").split("\n");
  expect(error).toBeInstanceOf(S.SubgraphBuildError);
  expect(
    error.problems.map(({ location }) => [location.file, lines[location.line - 1].trim()]),
  ).toEqual(
    ['@S.Key("idd")', '@S.Requires("addr { zip }")', '@S.Provides("id")', '@S.Key("sku")'].map(
      (line) => [__filename, line],
    ),
  );
  expect(error.message.replace(/:\d+ /g, ":N ")).toMatchSnapshot();
});

test("a misspelt option of a descriptor is refused where it is written", () => {
  expect(() => user().field("x", { authorised: true })).toThrow(
    'There is no option "authorised" for the field "x". Did you mean "authorized"?',
  );
  expect(() => user().field("x", { type: String })).toThrow("type: () => String");
  expect(() => S.describeObject(undefined)).toThrow("import cycle");
  expect(() => S.ReferenceResolver({ bacth: true })).toThrow('Did you mean "batch"?');
});
