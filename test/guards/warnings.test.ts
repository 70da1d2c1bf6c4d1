import {
  buildSubgraph,
  describeMutation,
  describeObject,
  describeQuery,
  describeScalar,
  describeSubscription,
  describeUnion,
} from "subgraft";
import { testSupergraph } from "subgraft/testing";
import { ID } from "type-graphql";
import { build, codesOf, entities } from "../support/subgraphs";

const text = { type: () => String, nullable: true };
const signedIn = { authChecker: ({ context }) => context.user, access: ({ user }) => user ?? null };
const row = () => ({ id: "1", email: "a@example.com" });

function user({ id = {}, email = {}, reference = {}, key = {} } = {}) {
  const type = describeObject("User")
    .key("id", key)
    .field("id", { type: () => ID, ...id })
    .field("email", { ...text, ...email });
  return reference ? type.resolveReference(row, reference) : type;
}

const query = (type, options = {}, name = "user") =>
  describeQuery().field(name, { type: () => type, nullable: true, resolve: row, ...options });
const guardedQuery = (type) => query(type, { authorized: true });
const holding = (name, type, options = {}) =>
  describeObject(name).field("user", { type: () => type, nullable: true, ...options });
const post = (type, field = {}, reference = {}) =>
  holding("Post", type, field).key("id").field("id", text).resolveReference(row, reference);
const mutation = (type) => describeMutation().field("ban", { type: () => type, authorized: true });
const signUp = (type) => describeMutation().field("signUp", { type: () => type });
const changes = (type, options = {}) =>
  describeSubscription().field("changed", { type: () => type, async *subscribe() {}, ...options });

async function warningsOf(types, options = {}) {
  const { warnings } = await build({ types, ...signedIn, ...options });
  return warnings.map(({ code, coordinate }) => `${code} ${coordinate}`);
}

describe("an entity that is open through _entities", () => {
  test("is named with its guarded root fields, and the fix closes it", async () => {
    const read = async (subgraph) =>
      (await entities(subgraph, [{ __typename: "User", id: "1" }], "... on User { email }")).rows;
    const types = [guardedQuery(user())];
    const open = await build({ types, ...signedIn });
    expect(open.warnings).toMatchObject([
      {
        code: "ENTITY_UNGUARDED",
        coordinate: "User",
        message: expect.stringMatching(
          /@Authorized\(\) on Query\.user.*Add @Authorized\(\) to its reference resolver.*acceptWarnings/,
        ),
        location: { file: __filename },
      },
    ]);
    expect(await read(open)).toEqual([{ email: "a@example.com" }]);
    expect(await codesOf({ types, ...signedIn, strict: true })).toEqual(["ENTITY_UNGUARDED"]);

    const fixed = [guardedQuery(user({ reference: { authorized: true } }))];
    expect(await read(await build({ types: fixed, ...signedIn, strict: true }))).toEqual([null]);
  });

  test.each(
    Object.entries({
      "a directive on the root field": (type) => [query(type, { requiresScopes: [["admin"]] })],
      "a directive on the root type": (type) => [query(type).authenticated()],
      "a list": (type) => [guardedQuery([type])],
      "a union": (type) => [guardedQuery(describeUnion("Hit").members(() => [type]))],
      "a connection": (type) => [guardedQuery(holding("Page", [holding("Edge", type)]))],
      "a guarded field of a namespace": (type) => [
        query(holding("Admin", type, { authorized: true })),
      ],
      "a mutation": (type) => [mutation(type)],
      "a query, though a mutation is open": (type) => [guardedQuery(type), signUp(type)],
      "a query, though a subscription is open": (type) => [guardedQuery(type), changes(type)],
      "a query, though it refers to itself": (type) => [
        guardedQuery(type.field("boss", { type: () => type })),
      ],
      "a query, though an entity that no query returns has it": (type) => [
        guardedQuery(type),
        post(type),
      ],
      "a subscription": (type) => [changes(type, { authorized: true }), signUp(type)],
      "a guarded field of an open entity": (type) => [query(post(type, { authorized: true }))],
      "an entity with a guarded reference resolver": (type) => [
        post(type, {}, { authorized: true }),
      ],
      "another key alone": (type) => [
        signUp(type.key("email").resolveReference(row, { key: "email", authorized: true })),
      ],
      "one of two keys": (type) => [
        guardedQuery(type.key("email").resolveReference(row, { key: "email", authorized: true })),
      ],
    }),
  )("is found behind %s", async (_, types) => {
    expect(await warningsOf(types(user()))).toEqual(["ENTITY_UNGUARDED User"]);
  });

  test("is found when the gateway enforces the guard, or field resolvers load the data", async () => {
    const types = [query(user(), { authenticated: true })];
    expect(await warningsOf(types, { access: "gateway" })).toEqual(["ENTITY_UNGUARDED User"]);
    const computed = user({ reference: null, email: { resolve: () => "" } });
    expect(await warningsOf([guardedQuery(computed)])).toEqual(["ENTITY_UNGUARDED User"]);
  });

  test.each([
    [{ authorized: ["admin"] }, '@Authorized("admin") to its reference resolver'],
    [{ requiresScopes: [["admin"]] }, '@RequiresScopes([["admin"]]) to User'],
  ])("is found if the query asks for %j, and _entities for less", async (guard, fix) => {
    const types = [query(user({ reference: { authorized: true } }), guard)];
    const { warnings } = await build({ types, ...signedIn });
    expect(warnings).toMatchObject([{ message: expect.stringContaining(`Add ${fix}`) }]);
  });

  test("needs no more than the query that asks least", async () => {
    const queries = (type) => [
      query(type, { authorized: ["admin"] }),
      query(type, { authorized: true }, "me"),
    ];
    const { warnings } = await build({ types: queries(user()), ...signedIn });
    expect(warnings).toMatchObject([{ message: expect.stringContaining("Add @Authorized() to") }]);
    expect(await warningsOf(queries(user({ reference: { authorized: true } })))).toEqual([]);
  });

  test("is found if a nested key leads to more than the key", async () => {
    const member = (org) =>
      describeObject("User")
        .key("org { id }")
        .field("org", { type: () => org.field("id", text) })
        .resolveReference(row);
    const org = () => describeObject("Org");
    expect(await warningsOf([guardedQuery(member(org()))])).toEqual([]);
    expect(await warningsOf([guardedQuery(member(org().field("secret", text)))])).toEqual([
      "ENTITY_UNGUARDED User",
    ]);
  });

  test("without a reference resolver, it does not take the guard of an entity that has it", async () => {
    const extended = () => user({ reference: null, email: { resolve: () => "" } });
    const behind = (field) => [guardedQuery(post(extended(), field, { authorized: true }))];
    expect(await warningsOf(behind({}))).toEqual([]);
    expect(await warningsOf(behind({ authorized: true }))).toEqual(["ENTITY_UNGUARDED User"]);
  });

  test.each(
    Object.entries({
      "an open query reaches it through another entity": (type) => [
        guardedQuery(type),
        query(post(type), {}, "post"),
      ],
      "an open query has it, and one key is guarded": (type) => [
        query(type.key("email").resolveReference(row, { key: "email", authorized: true })),
      ],
      "one root field is open": (type) => [guardedQuery(type), query(type, {}, "anyone")],
      "no root field returns it": (type) => [type, guardedQuery(String)],
      "the type is guarded": (type) => [guardedQuery(type.authenticated())],
      "all but the key is guarded": () => [guardedQuery(user({ email: { authorized: true } }))],
      "its key is not resolvable": () => [
        guardedQuery(user({ reference: null, key: { resolvable: false } })),
      ],
      "only writing it is guarded": (type) => [mutation(type), post(type)],
    }),
  )("is not reported if %s", async (_, types) => {
    expect(await warningsOf(types(user()))).toEqual([]);
  });
});

describe("a guard on a key field", () => {
  const guarded = ["KEY_FIELD_GUARDED User.id"];
  test.each([
    [{ authenticated: true }, guarded],
    [{ authorized: ["ADMIN"] }, guarded],
    [{ policy: [["own"]] }, guarded],
    [{}, []],
  ])("%j gives %j", async (id, expected) => {
    expect(await warningsOf([query(user({ id }))])).toEqual(expected);
  });

  test("costs an anonymous caller the public fields of other subgraphs", async () => {
    const karma = describeObject("User")
      .key("id")
      .field("id", { type: () => ID })
      .field("karma", { ...text, resolve: () => "7" });
    const logger = { ...console, warn() {} };
    const karmaOf = async (id) => {
      const owner = build({ types: [query(user({ id }))], ...signedIn });
      const graph = await testSupergraph(
        [
          { subgraph: owner, serverOptions: { logger } },
          buildSubgraph({ name: "karma", types: [karma] }),
        ],
        { logger },
      );
      return (await graph.execute("{ user { karma } }").finally(() => graph.stop())).data;
    };
    expect(await karmaOf({})).toEqual({ user: { karma: "7" } });
    expect(await karmaOf({ authenticated: true })).toEqual({ user: null });
  });

  test("is found on the field's scalar, and deep in a key", async () => {
    const Secret = describeScalar("Secret").authenticated();
    expect(await warningsOf([query(user({ id: { type: () => Secret } }))])).toEqual(guarded);
    const Org = describeObject("Org").field("code", { ...text, authenticated: true });
    const member = user()
      .key("org { code }")
      .field("org", { type: () => Org });
    expect(await warningsOf([query(member)])).toEqual(["KEY_FIELD_GUARDED Org.code"]);
  });

  test("is no mistake if the gateway enforces it, or the whole type asks as much", async () => {
    const id = { authenticated: true };
    expect(await warningsOf([query(user({ id }))], { access: "gateway" })).toEqual([]);
    expect(await warningsOf([query(user({ id }).requiresScopes([["read"]]))])).toEqual([]);
    expect(await warningsOf([query(user({ id, email: { authorized: true } }))])).toEqual([]);
    const stub = describeObject("User")
      .key("id", { resolvable: false })
      .field("id", { type: () => ID, authorized: true });
    expect(await warningsOf([query(stub)])).toEqual([]);
    const stricter = user({ id: { requiresScopes: [["admin"]] } }).authenticated();
    expect(await warningsOf([query(stricter)])).toEqual(guarded);
  });
});
