import { testSupergraph } from "subgraft/testing";
import { serveWithAccess } from "../../docs/examples/gateway/access";
import { afterTest, fakeLogger, post, setEnv } from "../server/clients";
import { federated } from "./shop";

const subgraphs = [
  federated(
    "a",
    `type Query { open: Int me: User things: [Thing] mood: Mood notes: [Note] }
     type Mutation { harmless: Int drop: Int @policy(policies: [["admin"]]) }
     type Subscription { tick: Int @authenticated }
     union Thing = User | Rock type Rock { tons: Int } enum Mood @authenticated { GLAD }
     interface Note { text: String } type Memo implements Note { text: String }
     type Diary implements Note { text: String @authenticated }
     type User @key(fields: "id") @authenticated { id: ID! name: String }`,
    {
      Query: { things: [{ __typename: "Rock" }, { __typename: "User" }] },
      Subscription: { tick: [1, 2] },
    },
    ["authenticated", "policy"],
  ),
  {
    name: "b",
    sdl: `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9",
        import: ["@key", { name: "@requiresScopes", as: "@needs" }])
      type User @key(fields: "id") { id: ID! pay: Int @needs(scopes: [["pay", "read"], ["root"]]) }`,
  },
];

const grantsOf = ({ req }) => JSON.parse(req.headers["x-grants"] ?? "null");
const as = (grants) => ({ headers: { "x-grants": JSON.stringify(grants) } });
const refusals = ({ errors = [] }) =>
  errors.map((e) => `${e.path?.join(".")} ${e.extensions.code}`);
const asked = ({ fetches }) => fetches.map(({ query }) => query.replace(/\s+/g, " "));

let graph;
const access = jest.fn();
const logger = fakeLogger();
beforeAll(async () => (graph = await testSupergraph(subgraphs, { access, logger })));
beforeEach(() => access.mockReset().mockImplementation(async (source) => grantsOf(source)));
afterAll(() => graph.stop());

test("what the caller may not see is not fetched, and the rest is", async () => {
  const result = await graph.execute("{ open who: me { name } mood }");
  expect(result.data).toEqual({ open: 1, who: null, mood: null });
  expect(refusals(result)).toEqual(["who UNAUTHENTICATED", "mood UNAUTHENTICATED"]);
  expect(asked(result)).toEqual(["{ open }"]);
  expect(logger.warn).not.toHaveBeenCalled();
});

test("a guarded member of a union is denied although the query does not name it", async () => {
  const result = await graph.execute("{ things { __typename } }");
  expect(result.data).toEqual({ things: [{ __typename: "Rock" }, null] });
  expect(refusals(result)).toEqual(["things.1 UNAUTHENTICATED"]);
});

test("one query text serves each caller by their own grants", async () => {
  const outcomes = [];
  for (const scopes of [["root"], ["pay"], ["read", "pay"], []]) {
    const result = await graph.execute("{ me { pay } }", as({ scopes }));
    outcomes.push([result.data.me.pay, ...refusals(result), result.fetches.length]);
  }
  const [allowed, refused] = [
    [1, 2],
    [null, "me.pay FORBIDDEN", 1],
  ];
  expect(outcomes).toEqual([allowed, refused, allowed, refused]);
});

test("a guarded type is not reached through a union, nor a guarded field through an interface", async () => {
  const result = await graph.execute(
    "{ things { __typename ... on User { name } ... on Rock { tons } } notes { text } }",
  );
  expect(result.data).toEqual({
    things: [{ __typename: "Rock", tons: 1 }, null],
    notes: [{ text: null }, { text: null }],
  });
  expect(asked(result).join()).not.toMatch(/\b(name|text)\b/);
});

test("a refused mutation does not run", async () => {
  const query = "mutation { drop harmless }";
  const result = await graph.execute(query, as({ scopes: ["admin"] }));
  expect([refusals(result), asked(result)]).toEqual([
    ["drop FORBIDDEN"],
    ["mutation { harmless }"],
  ]);
  expect(await graph.execute(query, as({ policies: ["admin"] }))).toEqual({
    data: { drop: 1, harmless: 1 },
  });
});

test("the function is called once, and only for what is guarded", async () => {
  await graph.execute("{ open me @skip(if: true) { name } }");
  expect(access).not.toHaveBeenCalled();
  await graph.execute("{ me { name pay } mood }", as({}));
  expect(access).toHaveBeenCalledTimes(1);
});

test.each([
  ["throws", () => Promise.reject(new Error("no session store"))],
  ["gives true", () => true],
  ["gives its scopes as text", () => ({ scopes: "root" })],
])("nothing is fetched if the function %s", async (_what, implementation) => {
  access.mockImplementation(implementation);
  const { data, errors, fetches } = await graph.execute("{ me { pay } }");
  expect([data, errors.length, fetches]).toEqual([undefined, 1, []]);
});

test("a subscription is judged as it starts, and at each event", async () => {
  const query = "subscription { tick }";
  const [refused] = await (await graph.subscribe(query)).take(1);
  expect(refusals(refused)).toEqual(["tick UNAUTHENTICATED"]);

  access
    .mockImplementation(() => null)
    .mockReturnValueOnce({})
    .mockReturnValueOnce({});
  const [first, second] = await (await graph.subscribe(query)).take(2);
  expect([first, second.data, second.errors[0].extensions.code]).toEqual([
    { data: { tick: 1 } },
    null,
    "UNAUTHENTICATED",
  ]);
});

test("without the option, the directives are passed through", async () => {
  const open = await testSupergraph(subgraphs, { logger: fakeLogger() });
  expect(await open.execute("{ me { pay } }")).toEqual({ data: { me: { pay: 1 } } });
});

test("the example in the docs tells a caller who is signed in from one who is not", async () => {
  setEnv({ PORT: "0", HOST: "" });
  const gateway = await serveWithAccess(graph.supergraph, (token) => token && { scopes: [] });
  afterTest(gateway.stop);
  const codes = [];
  for (const headers of [{}, { authorization: "ann" }]) {
    codes.push(...refusals((await post(gateway.url, "mutation { drop }", headers)).body));
  }
  expect(codes).toEqual(["drop UNAUTHENTICATED", "drop FORBIDDEN"]);
});
