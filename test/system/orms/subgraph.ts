// One schema for all ORMs, and generated requests to it. The context says which ORM answers.
import fc from "fast-check";
import { GraphQLBigInt } from "graphql-scalars";
import * as S from "subgraft";
import { ID, Int } from "type-graphql";
import { build } from "../../support/subgraphs";

const text = { type: () => String };
const Person = S.describeObject("Person").field("name", text).field("bio", text);
const Meta = S.describeObject("Meta").field("color", text);
const Label = S.describeObject("Label").field("name", text);
const Issue = S.describeObject("Issue")
  .field("id", { type: () => ID })
  .field("name", { ...text, property: "title" })
  .field("body", text)
  .field("createdAt", { type: () => Date })
  .field("dueAt", { type: () => Date, nullable: true })
  .field("size", { type: () => GraphQLBigInt, nullable: true })
  // Its column is never null.
  .field("rank", { type: () => Int, nullable: true })
  .field("isPinned", { type: () => Boolean })
  .field("meta", { type: () => Meta, nullable: true })
  .field("author", { type: () => Person, nullable: true })
  .field("authorId", { type: () => ID, nullable: true })
  .field("noColumn", { ...text, nullable: true })
  .field("declared", {
    ...text,
    reads: ["title", "author.name"],
    resolve: (it) => `${it.title} ${it.author?.name}`,
  })
  .field("undeclared", {
    ...text,
    resolve: (it) => `${it.body} ${it.author?.bio} ${it.labels.length}`,
  })
  .field("labels", {
    type: () => [Label],
    reads: ["labels.name"],
    resolve: (it) => it.labels.toSorted((a, b) => a.name.localeCompare(b.name)),
  });

export const orders = {
  NEWEST: { createdAt: "desc" },
  OLDEST: { createdAt: "asc" },
  DUE: { dueAt: "asc", title: "desc" },
  LATE: { dueAt: "desc", size: "asc" },
  PINNED: { isPinned: "desc", rank: "asc", dueAt: "asc" },
  AUTHOR: { authorId: "asc", id: "desc" },
} as const;
const ranges = ["eq", "ne", "lt", "lte", "gt", "gte", "isNull", "in", "notIn"] as const;
const Issues = S.describeConnection(Issue, {
  cursor: { id: "int" },
  orders,
  filter: {
    id: ranges,
    title: [...ranges, "contains", "icontains", "startsWith", "endsWith"],
    dueAt: ranges,
    size: ranges,
    rank: ranges,
    isPinned: ["eq", "ne"],
    authorId: ["eq", "notIn", "lt"],
  },
  totalCount: true,
  backward: true,
});

const paged = { type: () => Issues, args: { page: Issues.page } };
const Project = S.describeObject("Project")
  .field("id", { type: () => ID })
  .batchField("issues", {
    ...paged,
    match: "projectId",
    roots: "id",
    resolve: (ids, { page }, { orm, tenant }, info) =>
      orm.page(tenant, { page, selection: S.selectionOf(info), parents: { projectId: ids } }),
  });

export const subgraph = build({
  types: [
    S.describeQuery()
      .field("issues", {
        ...paged,
        resolve: (_, { page }, { orm, tenant }, info) =>
          orm.page(tenant, { page, selection: S.selectionOf(info) }),
      })
      .field("some", {
        type: () => [Issue],
        args: { ids: { type: () => [Int] } },
        resolve: (_, { ids }, { orm, tenant }, info) => orm.rows(tenant, ids, S.selectionOf(info)),
      })
      .field("projects", {
        type: () => [Project],
        args: { ids: { type: () => [ID] } },
        resolve: (_, { ids }) => ids.map((id) => ({ id })),
      }),
  ],
});

/** The right answers: `pageRows`, over whole rows. */
export function inMemory(all) {
  const of = (tenant) => all.filter((it) => it.tenant === tenant);
  return {
    rows: (tenant, ids) => of(tenant).filter((it) => ids.includes(it.id)),
    page(tenant, { page, parents }) {
      if (!parents) return S.pageRows(of(tenant), page);
      const pages = parents.projectId.map((id) =>
        S.pageRows(
          of(tenant).filter((it) => String(it.projectId) === id),
          page,
        ),
      );
      return {
        rows: () => pages.flat(),
        count: () =>
          pages.map((it, at) => ({ projectId: parents.projectId[at], count: it.totalCount })),
      };
    },
  };
}

const values = {
  id: fc.integer({ min: 0, max: 40 }),
  name: fc.constantFrom("a", "A", "a%", "a_b", "axb", "\\", "", "o'; --", ":page1 $1 ?"),
  dueAt: fc.integer({ min: 0, max: 3 }).map((it) => new Date(1e12 + it).toJSON()),
  size: fc.constantFrom("2", "10", "9007199254740993", "9007199254740992"),
  rank: fc.integer({ min: 0, max: 2 }),
};
const maybe = (value) => fc.option(value, { freq: 3 });
const date = values.dueAt.map((it) => new Date(it));

export const issueRow = fc.record({
  tenant: fc.constantFrom("ours", "ours", "ours", "theirs"),
  projectId: fc.integer({ min: 1, max: 3 }),
  title: values.name,
  body: fc.constantFrom("x", "y"),
  createdAt: date,
  dueAt: maybe(date),
  size: maybe(values.size),
  rank: values.rank,
  isPinned: fc.boolean(),
  meta: maybe(fc.record({ color: fc.constantFrom("red", "blue") })),
  authorId: maybe(fc.integer({ min: 1, max: 2 })),
  labels: fc.subarray([{ name: "bug" }, { name: "docs" }, { name: "ui" }]),
});

const named = (field) => (entry) => ({ [field]: Object.fromEntries([entry]) });
const comparison = fc.oneof(
  ...Object.entries(values).map(([field, value]) =>
    fc
      .oneof(
        fc.tuple(fc.constantFrom("eq", "ne", "lt", "lte", "gt", "gte"), value),
        fc.tuple(fc.constantFrom("in", "notIn"), fc.array(value, { maxLength: 3 })),
        fc.tuple(fc.constant("isNull"), fc.boolean()),
      )
      .map(named(field)),
  ),
  fc
    .tuple(fc.constantFrom("contains", "icontains", "startsWith", "endsWith"), values.name)
    .map(named("name")),
  fc.tuple(fc.constantFrom("eq", "ne"), fc.boolean()).map(named("isPinned")),
);

export const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 3 },
    fc.oneof({ arbitrary: comparison, weight: 5 }, fc.constant({})),
    fc.record({ and: fc.array(tie("filter"), { maxLength: 2 }) }),
    fc.record({ or: fc.array(tie("filter"), { maxLength: 3 }) }),
    fc.record({ not: tie("filter") }),
  ),
}));

export const fields = fc
  .subarray(
    [
      "name",
      "body",
      "createdAt",
      "dueAt",
      "size",
      "rank",
      "isPinned",
      "noColumn",
      "declared",
      "undeclared",
    ].concat(["meta { color }", "author { name }", "author { __typename }", "labels { name }"]),
    { maxLength: 4 },
  )
  .map((it) => ["__typename", ...it].join(" "));
