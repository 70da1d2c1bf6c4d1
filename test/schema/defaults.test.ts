import * as S from "subgraft";
import * as T from "type-graphql";
import { build, problemsOf, run } from "../support/subgraphs";

const Page = S.describeInput("Page")
  .field("size", { type: () => T.Int, property: "limit" })
  .field("from", { type: () => T.Int, defaultValue: "0" });
const Search = S.describeInput("Search").field("pages", { type: () => [Page] });
const optional = { type: () => T.Int, nullable: true };
const By = S.describeInput("By").oneOf().field("a", optional).field("b", optional);
class Inherited {
  get limit() {
    return 5;
  }
}

const taking = (type, defaultValue, resolve = (..._call) => 0) => ({
  types: [
    S.describeQuery().field("f", {
      ...optional,
      args: { a: { type: () => type, defaultValue } },
      resolve,
    }),
  ],
});

test.each([
  [T.Int, "7", "7", 7],
  [T.Float, "1.5", "1.5", 1.5],
  [String, 5, '"5"', "5"],
  [Boolean, 0, "false", false],
  [T.ID, 7, "7", "7"],
  [[T.Int], ["1", 2], "[1, 2]", [1, 2]],
  [Date, "2026-01-01T00:00:00Z", '"2026-01-01T00:00:00.000Z"', new Date("2026-01-01")],
  [Page, { limit: "3" }, "{size: 3}", { limit: 3, from: 0 }],
  [Page, new Inherited(), "{size: 5}", { limit: 5, from: 0 }],
])(
  "default %#: a resolver gets what sending the printed value gives",
  async (type, given, printed, delivered) => {
    const seen = [];
    const subgraph = await build(taking(type, given, (_, { a }) => seen.push(a)));
    expect(subgraph.sdl).toContain(` = ${printed})`);
    await run(subgraph, `{ left: f sent: f(a: ${printed}) }`);
    expect(seen).toEqual([delivered, delivered]);
  },
);

test("a scalar that cannot read what it writes keeps its default", async () => {
  const Code = S.describeScalar("Code", { serialize: (it) => `c${it}` });
  const subgraph = await build(taking(Code, 7, (_, { a }) => a));
  expect(subgraph.sdl).toContain('= "c7"');
  expect(await run(subgraph, "{ f }")).toEqual({ data: { f: 7 } });
});

test.each([
  ["lacks the required field Page.size", Page, { from: 1 }],
  ["lacks the required field Page.size", Search, { pages: [{}] }],
  ["not a value of Page", Page, [{ limit: 1 }]],
  ["exactly one field", By, { a: 1, b: 2 }],
  ["exactly one field", By, { a: null }],
])("a default is a problem if it %s", async (words, type, given) => {
  expect(await problemsOf(taking(type, given))).toMatchObject([
    {
      code: "DEFAULT_VALUE_INVALID",
      coordinate: "Query.f(a:)",
      message: expect.stringContaining(words),
    },
  ]);
});
