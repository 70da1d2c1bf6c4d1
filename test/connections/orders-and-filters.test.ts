import fc from "fast-check";
import { GraphQLBigInt } from "graphql-scalars";
import * as S from "subgraft";
import * as T from "type-graphql";
import { build, run } from "../support/subgraphs";

const Status = S.describeEnum("Status").value("OPEN", { value: "o" }).value("DONE", { value: "d" });
const Issue = S.describeObject("Issue")
  .field("id", { type: () => T.ID })
  .field("name", { type: () => String, property: "title" })
  .field("due", { type: () => Date, nullable: true })
  .field("size", { type: () => GraphQLBigInt, nullable: true })
  .field("status", { type: () => Status });
const orders = {
  NEWEST: { id: "desc" },
  DUE: { due: "asc", title: "desc" },
  LATE: { due: "desc", size: "asc" },
  STATUS: { status: "asc", size: "desc", due: "asc" },
} as const;
const ranges = ["eq", "ne", "lt", "lte", "gt", "gte", "isNull", "in", "notIn"] as const;
const Issues = S.describeConnection(Issue, {
  cursor: { id: "int" },
  orders,
  filter: {
    id: ranges,
    title: [...ranges, "contains", "icontains", "startsWith", "endsWith"],
    due: ranges,
    size: ranges,
    status: ["eq", "in", "ne"],
  },
  totalCount: true,
  backward: true,
});
const pages = [];
const built = build({
  types: [
    S.describeQuery().field("issues", {
      type: () => Issues,
      args: { page: Issues.page },
      resolve: (_root, { page }, { rows }) => (pages.push(page), S.pageRows(rows, page)),
    }),
  ],
});
const ask = async (variables, rows = []) =>
  run(
    await built,
    `query ($first: Int, $last: Int, $after: String, $before: String, $orderBy: IssueOrder, $filter: IssueFilter) {
      issues(first: $first, last: $last, after: $after, before: $before, orderBy: $orderBy, filter: $filter) {
        totalCount nodes { id } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } }`,
    { rows },
    variables,
  );

const titles = ["a", "A", "a%", "a_b", "ab", "\\", ""];
const values = {
  id: fc.integer({ min: 0, max: 12 }),
  name: fc.constantFrom(...titles),
  due: fc.integer({ min: 0, max: 3 }).map((it) => new Date(it).toJSON()),
  size: fc.constantFrom(2, 9, 10),
};
const comparison = fc.oneof(
  ...Object.entries(values).map(([field, value]) =>
    fc
      .oneof(
        fc.tuple(fc.constantFrom("eq", "ne", "lt", "lte", "gt", "gte"), value),
        fc.tuple(fc.constantFrom("eq", "ne"), fc.constant(null)),
        fc.tuple(fc.constantFrom("in", "notIn"), fc.array(value, { maxLength: 3 })),
        fc.tuple(fc.constant("isNull"), fc.boolean()),
      )
      .map((entry) => ({ [field]: Object.fromEntries([entry]) })),
  ),
  fc
    .tuple(fc.constantFrom("contains", "icontains", "startsWith", "endsWith"), values.name)
    .map((entry) => ({ name: Object.fromEntries([entry]) })),
  fc.constantFrom({}, { status: { eq: "DONE" } }, { status: { ne: "DONE", in: ["OPEN"] } }),
);
const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 3 },
    comparison,
    fc.record({ and: fc.array(tie("filter"), { maxLength: 2 }) }),
    fc.record({ or: fc.array(tie("filter"), { maxLength: 3 }) }),
    fc.record({ not: tie("filter") }),
  ),
}));
const table = fc
  .array(
    fc.record({
      title: values.name,
      due: fc.option(
        values.due.map((it) => new Date(it)),
        { freq: 3 },
      ),
      size: fc.option(values.size.map(String), { freq: 3 }),
      status: fc.constantFrom("o", "d"),
    }),
    { minLength: 4, maxLength: 12 },
  )
  .map((rows) => rows.map((row, id) => ({ ...row, id })).reverse());

const plain = ({ id, title, due, size, status }) => ({
  id,
  name: title,
  title,
  due: due?.toJSON() ?? null,
  size: size && Number(size),
  status: status === "o" ? "OPEN" : "DONE",
});

/** The filter as the docs describe it, with no SQL in mind. */
function accepts(given, row) {
  return Object.entries(given).every(([name, part]) => {
    if (name === "not") return !accepts(part, row);
    if (name === "and" || name === "or")
      return part[name === "and" ? "every" : "some"]((it) => accepts(it, row));
    const own = row[name];
    return Object.entries(part).every(([operator, value]) => {
      const exact = { eq: own === value, ne: own !== value, isNull: (own === null) === value };
      if (operator in exact) return exact[operator];
      if (Array.isArray(value)) return value.includes(own) === (operator === "in");
      if (own === null) return false;
      if (operator === "icontains") return own.toLowerCase().includes(value.toLowerCase());
      const ranged = { lt: own < value, lte: own <= value, gt: own > value, gte: own >= value };
      return ranged[operator] ?? own[operator === "contains" ? "includes" : operator](value);
    });
  });
}

test("paging in any order and direction visits each row that the filter accepts, once", async () => {
  const orderBy = fc.constantFrom(...Object.keys(orders));
  const size = fc.integer({ min: 1, max: 4 });
  const property = fc.asyncProperty(
    table,
    filter,
    orderBy,
    size,
    fc.boolean(),
    async (rows, filter, orderBy, size, isBackward) => {
      const expected = rows
        .map(plain)
        .filter((row) => accepts(filter, row))
        .sort((a, b) => {
          for (const [name, direction] of [...Object.entries(orders[orderBy]), ["id", "asc"]]) {
            if (a[name] === b[name]) continue;
            const isLarger = a[name] === null || (b[name] !== null && a[name] > b[name]);
            return isLarger === (direction === "asc") ? 1 : -1;
          }
        })
        .map(({ id }) => String(id));
      const seen = [];
      for (let cursor, hasMore = true; hasMore && seen.length <= rows.length;) {
        const range = isBackward ? { last: size, before: cursor } : { first: size, after: cursor };
        const { data, errors } = await ask({ ...range, filter, orderBy }, rows);
        expect([errors, data?.issues.totalCount]).toEqual([undefined, expected.length]);
        const { nodes, pageInfo } = data.issues;
        seen[isBackward ? "unshift" : "push"](...nodes.map(({ id }) => id));
        cursor = pageInfo[isBackward ? "startCursor" : "endCursor"];
        hasMore = pageInfo[isBackward ? "hasPreviousPage" : "hasNextPage"];
      }
      expect(seen).toEqual(expected);
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.PROPERTY_SEED ?? 20261220),
    numRuns: Number(process.env.PROPERTY_RUNS ?? 400),
  });
});

test.each([
  [{}, undefined],
  [{ and: [], name: null }, undefined],
  [
    { or: [] },
    {
      operator: "and",
      conditions: [
        { operator: "isNull", property: "id" },
        { operator: "isNotNull", property: "id" },
      ],
    },
  ],
  [{ id: { in: ["7", "x"] } }, { operator: "in", property: "id", values: [7] }],
  [{ not: { name: { eq: "a\0" } } }, undefined],
  [
    { size: { ne: 1 } },
    {
      operator: "or",
      conditions: [
        { operator: "ne", property: "size", value: "1" },
        { operator: "isNull", property: "size" },
      ],
    },
  ],
  [{ name: { startsWith: "5%_\\$&" } }, expect.objectContaining({ pattern: "5\\%\\_\\\\$&%" })],
])("the filter %j reaches the resolver as a plain tree", async (filter, where) => {
  await ask({ filter });
  expect(pages.at(-1).where).toEqual(where);
});

test.each([
  [{ or: Array(101).fill({}) }, /at most 100 conditions/],
  [
    Array(101)
      .fill(0)
      .reduce((not) => ({ not }), {}),
    /at most 100 conditions/,
  ],
  [{ id: { in: Array(600).fill("1"), notIn: Array(600).fill("1") } }, /at most 1000 values/],
  [{ or: [{ due: { gt: null } }] }, /filter.or.0.due.gt may not be null/],
  [{ id: { gt: "x" } }, /filter.id.gt is not a value/],
])("a bad filter (%#) never reaches the resolver", async (filter, message) => {
  pages.length = 0;
  const { errors } = await ask({ filter });
  expect([errors, pages]).toMatchObject([
    [{ message: expect.stringMatching(message), extensions: { code: "BAD_USER_INPUT" } }],
    [],
  ]);
});

test("a cursor belongs to its order, and one from before the orders to the first", async () => {
  const rows = [{ id: 1, title: "a", status: "o" }];
  const after = (await ask({}, rows)).data.issues.pageInfo.endCursor;
  expect(Buffer.from(after, "base64url").toString()).toBe('["li6MntPe",1]');
  expect((await ask({ after, orderBy: "DUE" }, rows)).errors[0].message).toMatch(/same orderBy/);
});
