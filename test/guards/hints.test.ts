import { readFileSync } from "node:fs";
import { buildSubgraph, describeMutation, describeObject, describeQuery } from "subgraft";
import { composeSupergraph } from "subgraft/supergraph";
import { testSupergraph } from "subgraft/testing";
import { ID } from "type-graphql";

const url = "http://127.0.0.1:1/never-called";
const directives = `key shareable external provides requires override inaccessible interfaceObject
  authenticated requiresScopes policy context fromContext`.split(/\s+/);
const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9",
  import: ${JSON.stringify(directives.map((name) => `@${name}`))})`;
const sdl = (name, types, more = {}) => ({ name, sdl: `${link}\n${types}`, ...more });

async function hintsOf(...subgraphs) {
  const sources = (await Promise.all(subgraphs)).map((subgraph) => ({ ...subgraph, url }));
  const { hints } = await composeSupergraph(sources);
  return hints.filter(({ code }) => code === "INCONSISTENT_GUARD");
}

async function ask(query, ...subgraphs) {
  const graph = await testSupergraph(subgraphs, { logger: { ...console, warn() {} } });
  return (await graph.execute(query).finally(() => graph.stop())).data;
}

const summary = (hints) => hints.map((hint) => `${hint.subgraphs[0]} ${hint.coordinate}`);

describe("from SDL alone", () => {
  const user = (fields, on = "") => `type User @key(fields: "id") ${on} { id: ID! ${fields} }`;
  const owner = (fields, on = "") => `type Query { user: User } ${user(fields, on)}`;
  const media = (on, title = "") => `type Query { media: Media }
    interface Media @key(fields: "id") { id: ID! title: String }
    type Book implements Media @key(fields: "id") ${on} { id: ID! title: String @shareable ${title} }`;

  // `$` stands where the fix goes.
  const gaps = {
    "@provides": [
      owner("email: String @shareable @authenticated"),
      `type Query { author: User @provides(fields: "email") $ } ${user("email: String @external")}`,
      "User.email",
    ],
    "@provides through a union": [
      owner("email: String @shareable @authenticated"),
      `type Query { hit: Hit @provides(fields: "... on User { email }") $ } union Hit = User
       ${user("email: String @external")}`,
      "User.email",
    ],
    "a nested @provides": [
      `${owner("home: Home @shareable")} type Home @shareable { city: String @authenticated }`,
      `type Query { author: User @provides(fields: "home { city }") $ }
       ${user("home: Home @external")} type Home @shareable { city: String }`,
      "Home.city",
    ],
    "@shareable": [
      owner("email: String @shareable @authenticated"),
      user("email: String @shareable $"),
      "User.email",
    ],
    "a shared root field": [
      "type Query @authenticated { total: Int @shareable }",
      "type Query { total: Int @shareable $ own: Int }",
      "Query.total",
    ],
    "@override": [
      owner("email: String @authenticated"),
      user('email: String @override(from: "a") $'),
      "User.email",
    ],
    "the old side of a labelled @override": [
      owner('email: String @override(from: "b", label: "percent(5)") @authenticated'),
      user("email: String $"),
      "User.email",
    ],
    "a key": [
      owner("email: String @authenticated", '@key(fields: "email")'),
      `type Query { author: User $ } type User @key(fields: "email", resolvable: false) { email: String }`,
      "User.email",
    ],
    "a second key": [
      owner("email: String @authenticated", '@key(fields: "email")'),
      user("email: String $", '@key(fields: "email")'),
      "User.email",
    ],
    "an added field": [owner("", "@authenticated"), user("karma: Int", "$"), "User"],
    "a stub": [
      owner("", "@authenticated"),
      'type Query { author: User } type User @key(fields: "id", resolvable: false) $ { id: ID! }',
      "User",
    ],
    "a value type": [
      "type Query { card: Card } type Card @shareable @authenticated { number: String }",
      "type Query { last: Card } type Card @shareable $ { number: String }",
      "Card",
    ],
    "a scalar": [
      "type Query { mine: Iban } scalar Iban @authenticated",
      "type Query { theirs: [Iban] } scalar Iban $",
      "Iban",
    ],
    "@interfaceObject": [
      media("@authenticated"),
      'type Media @interfaceObject @key(fields: "id") { id: ID! rank: Int $ }',
      "Media",
    ],
    "a shared field of an @interfaceObject": [
      media("", "@authenticated"),
      'type Media @interfaceObject @key(fields: "id") { id: ID! title: String @shareable $ }',
      "Media.title",
    ],
  };

  describe.each(Object.entries(gaps))("%s", (_, [a, b, coordinate]) => {
    const open = b.replace("$", "");
    test("gets a hint, until it is guarded", async () => {
      const hints = await hintsOf(sdl("a", a), sdl("b", open));
      expect(hints).toMatchObject([{ level: "warn", coordinate, subgraphs: ["b", "a"] }]);
      expect(hints[0].remedy).toMatch(/^In b, .*add @authenticated to /);
      expect(await hintsOf(sdl("a", a), sdl("b", b.replace("$", "@authenticated")))).toEqual([]);
    });

    test("gets none if the gateway enforces the directives", async () => {
      const access = "gateway";
      expect(await hintsOf(sdl("a", a, { access }), sdl("b", open, { access }))).toEqual([]);
    });
  });

  test.each(
    Object.entries({
      "the old side of an @override": [
        owner('email: String @override(from: "b") @authenticated'),
        user("email: String"),
      ],
      "a key that is only echoed": [
        owner("").replace("ID!", "ID! @authenticated"),
        user("karma: Int"),
      ],
      "an @inaccessible field": [
        owner("email: String @shareable @authenticated @inaccessible"),
        user("email: String @shareable"),
      ],
      "an external field that a guarded field requires": [
        owner("email: String @authenticated"),
        user('email: String @external host: String @requires(fields: "email") @authenticated'),
      ],
      "a value type behind a guarded query": [
        "type Query { mine: Money @authenticated } type Money @shareable { cents: Int }",
        "type Query { price: Money } type Money @shareable { cents: Int }",
      ],
    }),
  )("%s gets none", async (_, [a, b]) => {
    expect(await hintsOf(sdl("a", a), sdl("b", b))).toEqual([]);
  });

  const scopes = (lists) => `@requiresScopes(scopes: ${JSON.stringify(lists)})`;
  test.each([
    [scopes([["x"]]), "@authenticated", ["b"]],
    [scopes([["x", "y"]]), scopes([["x"]]), ["b"]],
    [scopes([["x"]]), scopes([["x"], ["y"]]), ["b"]],
    [scopes([["x"], ["y", "z"]]), scopes([["z", "y"], ["x"]]), []],
    [scopes("x"), "@authenticated", ["b"]],
    [scopes([["x"]]), '@policy(policies: [["x"]])', ["a", "b"]],
  ])("of %s and %s, %j checks less", async (a, b, weaker) => {
    const hints = await hintsOf(
      sdl("a", owner(`email: String @shareable ${a}`)),
      sdl("b", user(`email: String @shareable ${b}`)),
    );
    expect(hints.map(({ subgraphs }) => subgraphs[0])).toEqual(weaker);
  });

  test("a type's guard and a field's add up", async () => {
    const a = sdl("a", owner(`email: String @shareable ${scopes([["x", "y"]])}`, scopes([["x"]])));
    const b = sdl("b", user(`email: String @shareable ${scopes([["y"]])}`, scopes([["x"]])));
    expect(await hintsOf(a, b)).toEqual([]);
  });

  test("renamed directives and Federation 1 are read, and the file's line is given", async () => {
    const renamed = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.5",
      import: ["@key", { name: "@authenticated", as: "@members" }]) ${owner("", "@members")}`;
    const old = '\n\nextend type User @key(fields: "id") { id: ID! @external karma: Int }';
    const hints = await hintsOf(
      { name: "a", sdl: renamed },
      { name: "b", sdl: old, file: "b.graphql" },
    );
    expect(hints).toMatchObject([{ coordinate: "User", location: { line: 3 } }]);
  });

  test("a field that gets a guarded value by @fromContext", async () => {
    const guards = { coordinates: { "User.email": [unprinted("User.email")] }, entities: {} };
    const b = `${user("email: String @external inbox: Inbox", '@context(name: "user")')}
      type Inbox @key(fields: "id") { id: ID! host(of: String @fromContext(field: "$user { email }")): String }`;
    const hints = await hintsOf(sdl("a", owner("email: String"), { guards }), sdl("b", b));
    expect(summary(hints)).toEqual(["b Inbox.host"]);
  });
  const unprinted = (declaredOn) => ({ kind: "authenticated", declaredOn, enforced: true });
});

describe("from built subgraphs", () => {
  const text = { type: () => String, nullable: true };
  const row = () => ({ id: "1", email: "a@example.com" });
  const user = (id = {}) =>
    describeObject("User")
      .key("id")
      .field("id", { type: () => ID, ...id });
  const build = (name, types, options = {}) =>
    buildSubgraph({ name, types, access: () => null, authChecker: () => false, ...options });
  const query = (name, type, options = {}) =>
    describeQuery().field(name, { type: () => type, nullable: true, resolve: row, ...options });
  const accounts = (guard, options = {}) => {
    const type = user().field("email", { ...text, shareable: true, ...guard });
    return build("accounts", [query("user", type.resolveReference(row))], options);
  };
  const reviews = (guard = {}, options = {}) => {
    const provided = user().field("email", { ...text, external: true });
    return build("reviews", [query("author", provided, { provides: "email", ...guard })], options);
  };

  test.each([
    ["@Authenticated()", { authenticated: true }, {}],
    ['@Authorized("ADMIN")', { authorized: ["ADMIN"] }, {}],
    ['@Policy([["own"]])', { policy: [["own"]] }, { printAccessDirectives: false }],
  ])(
    "%s leaks by @Provides: the hint has the line, and its fix holds",
    async (written, guard, options) => {
      const email = "{ author { email } }";
      const owner = await accounts(guard, options);
      expect(await ask(email, owner, reviews())).toEqual({ author: { email: "a@example.com" } });
      const hints = await hintsOf(owner, reviews());
      expect(hints).toMatchObject([
        { coordinate: "User.email", subgraphs: ["reviews", "accounts"] },
      ]);
      const { location, remedy } = hints[0];
      expect(readFileSync(location.file, "utf8").split("\n")[location.line - 1]).toContain(
        "external",
      );
      expect(remedy).toContain(
        `take User.email out of the @provides, or add ${written} to Query.author.`,
      );
      expect(JSON.parse(JSON.stringify(hints))).toEqual(hints);

      expect(await hintsOf(owner, reviews(guard, options))).toEqual([]);
      expect(await ask(email, owner, reviews(guard, options))).toEqual({ author: null });
    },
  );

  test("there is no hint if the gateway enforces the guard, or if it is accepted", async () => {
    const [guard, gateway] = [{ authenticated: true }, { access: "gateway" }];
    expect(await hintsOf(accounts(guard, gateway), reviews({}, gateway))).toEqual([]);
    expect(
      await hintsOf(accounts({ authorized: true }, gateway), reviews({}, gateway)),
    ).toHaveLength(1);
    const acceptWarnings = { INCONSISTENT_GUARD: ["User.email"] };
    expect(await hintsOf(accounts(guard), reviews({}, { acceptWarnings }))).toEqual([]);
  });

  test("the fields that a subgraph adds to a guarded type are open, until it guards the type", async () => {
    const owner = build("accounts", [query("user", user().authenticated())]);
    const karma = (type) =>
      build("karma", [query("best", type.field("karma", { ...text, resolve: () => "7" }))]);
    const [open, closed] = [karma(user()), karma(user().authenticated())];
    expect(await ask("{ best { karma } }", owner, open)).toEqual({ best: { karma: "7" } });
    expect(await hintsOf(owner, open)).toMatchObject([
      {
        coordinate: "User",
        subgraphs: ["karma", "accounts"],
        location: { file: __filename },
        remedy: expect.stringContaining("In karma, add @Authenticated() to User."),
      },
    ]);
    expect(await ask("{ best { karma } }", owner, closed)).toEqual({ best: null });
    expect(await hintsOf(owner, closed)).toEqual([]);
  });

  test("a field that requires a guarded one", async () => {
    const hosts = (guard) => {
      const type = user().field("email", { ...text, external: true });
      return build("hosts", [type.field("host", { ...text, requires: "email", ...guard })]);
    };
    const owner = accounts({ authorized: ["ADMIN"] });
    expect(summary(await hintsOf(owner, hosts({ authorized: true })))).toEqual(["hosts User.host"]);
    expect(await hintsOf(owner, hosts({ authorized: ["ADMIN"] }))).toEqual([]);
  });

  test("@Authorized on every field of an entity is a guard on the type", async () => {
    const guard = { authorized: true };
    const owner = build("accounts", [
      query("user", user(guard).field("email", { ...text, ...guard })),
    ]);
    const karma = (options) => build("karma", [user().field("karma", { ...text, ...options })]);
    const hints = await hintsOf(owner, karma({}));
    expect(summary(hints)).toEqual(["karma User"]);
    expect(hints[0].remedy).toContain("add @Authorized() to User.karma.");
    expect(await hintsOf(owner, karma(guard))).toEqual([]);
  });

  test("a guarded reference resolver guards the fields, unless a query gives them to anyone", async () => {
    const owner = (guard) => {
      const type = user().field("email", { ...text, shareable: true });
      return build("accounts", [
        query("user", type.resolveReference(row, { authorized: true }), guard),
      ]);
    };
    expect(summary(await hintsOf(owner({ authorized: true }), reviews()))).toEqual([
      "reviews User.email",
    ]);
    expect(await hintsOf(owner({}), reviews())).toEqual([]);
  });

  test("it also guards the fields that others add, though a mutation is open", async () => {
    const guard = { authorized: true };
    const type = user().field("email", text).resolveReference(row, guard);
    const signUp = describeMutation().field("signUp", { type: () => type });
    const owner = await build("accounts", [query("user", type, guard), signUp]);
    const tax = (options) =>
      build("tax", [user().field("ssn", { ...text, resolve: () => "7", ...options })]);
    const posts = await build("posts", [query("author", user())]);
    const ssn = "{ author { ssn } }";

    expect(await ask(ssn, owner, tax({}), posts)).toEqual({ author: { ssn: "7" } });
    const hints = await hintsOf(owner, tax({}), posts);
    expect(summary(hints)).toEqual(["tax User.ssn"]);
    expect(hints[0].remedy).toContain("In tax, add @Authorized() to User.ssn.");
    expect(await ask(ssn, owner, tax(guard), posts)).toEqual({ author: { ssn: null } });
    expect(await hintsOf(owner, tax(guard), posts)).toEqual([]);
  });
});
