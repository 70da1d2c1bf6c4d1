// Each ORM's entry on a real Postgres.
import { drizzle } from "drizzle-orm/node-postgres";
import fc from "fast-check";
import { DataSource } from "typeorm";
import { entities, run } from "../support/subgraphs";
import { typeErrorsOfExamples } from "./orms/example-types";
import { connect, createTables } from "./orms/mappings";
import { generatePrismaClient } from "./orms/prisma-client";
import { fields, filter, inMemory, issueRow, orders, subgraph } from "./orms/subgraph";
import { startPostgres } from "./services";

const seed = Number(process.env.PROPERTY_SEED ?? 20261220);
const numRuns = Number(process.env.PROPERTY_RUNS ?? 60);
const all = ["drizzle", "kysely", "prisma", "typeorm"];
const inSql = ["drizzle", "kysely", "typeorm"];

let postgres, database, prismaFolder;
let statements = [];

beforeAll(async () => {
  postgres = await startPostgres();
  prismaFolder = await generatePrismaClient();
  database = await connect(postgres.url, prismaFolder, (sql, values) =>
    statements.push({ sql, values }),
  );
  await database.pool.query(createTables);
}, 600_000);

afterAll(async () => {
  await database?.close();
  await postgres.stop();
});

/** `orm` is a name, or what `inMemory` gave. Leaves the request's statements in `statements`. */
async function ask(orm, query, variables = {}) {
  statements = [];
  const context = { orm: typeof orm === "string" ? database.orms[orm] : orm, tenant: "ours" };
  const { data, errors } = await run(await subgraph, query, context, variables);
  if (errors) throw new Error(errors[0].message);
  return data;
}

/** The connection of the query, or with `ids`, that of each of those projects. */
async function askPages(orm, { ids, ...variables }, nodes = "") {
  const field = `issues(first: $first, last: $last, after: $after, before: $before, orderBy: $orderBy, filter: $filter) {
    totalCount nodes { id ${nodes} } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } }`;
  const data = await ask(
    orm,
    `query ($first: Int, $last: Int, $after: String, $before: String, $orderBy: IssueOrder, $filter: IssueFilter) {
      ${ids ? `projects(ids: [${ids}]) { ${field} }` : field} }`,
    variables,
  );
  return (data.projects ?? [data]).map((it) => it.issues);
}

/** Follows the first connection's cursors to its end. Cursors are left out of the result. */
async function walk(orm, { size, isBackward, ...variables }, nodes) {
  const steps = [];
  for (let cursor, hasMore = true; hasMore && steps.length < 50;) {
    const range = isBackward ? { last: size, before: cursor } : { first: size, after: cursor };
    const pages = await askPages(orm, { ...variables, ...range }, nodes);
    const { pageInfo } = pages[0];
    cursor = pageInfo[isBackward ? "startCursor" : "endCursor"];
    hasMore = pageInfo[isBackward ? "hasPreviousPage" : "hasNextPage"];
    steps[isBackward ? "unshift" : "push"](
      pages.map(({ pageInfo: { startCursor, endCursor, ...flags }, ...page }) => ({
        ...page,
        ...flags,
      })),
    );
  }
  return steps;
}

const idsOf = (steps) => steps.flatMap(([{ nodes }]) => nodes.map(({ id }) => Number(id)));

async function fill(issues, labels = []) {
  const snake = (row) =>
    Object.fromEntries(
      Object.entries(row).map(([key, it]) => [
        key.replace(/[A-Z]/, (c) => `_${c.toLowerCase()}`),
        it,
      ]),
    );
  await database.pool.query("truncate person, issue, label");
  for (const [table, rows] of Object.entries({ person: people, issue: issues, label: labels })) {
    const insert = `insert into ${table} select * from json_populate_recordset(null::${table}, $1)`;
    await database.pool.query(insert, [JSON.stringify(rows.map(snake))]);
  }
}

const people = [
  { id: 1, name: "Ada", bio: "Notes" },
  { id: 2, name: "Ben", bio: "Kites" },
];
const issues = fc.sample(issueRow, { seed, numRuns: 36 }).map((row, at) => ({
  ...row,
  id: (at * 7) % 36,
  author: people[row.authorId - 1] ?? null,
}));

describe.each(all)("%s", (orm) => {
  beforeAll(() => {
    const labels = issues.flatMap(({ id, labels }) => labels.map((it) => ({ ...it, issueId: id })));
    return fill(
      issues,
      labels.map((it, id) => ({ ...it, id })),
    );
  });

  test("gives the pages that pageRows gives from whole rows, and each row once", async () => {
    const request = fc.record({
      filter,
      orderBy: fc.constantFrom(...Object.keys(orders)),
      size: fc.integer({ min: 1, max: 8 }),
      isBackward: fc.boolean(),
      ids: fc.option(fc.shuffledSubarray([1, 2, 3, 4], { minLength: 1 }), { freq: 2 }),
    });
    let laterPages = 0;
    const property = fc.asyncProperty(request, fields, async (request, nodes) => {
      const steps = await walk(orm, request, nodes);
      expect(steps).toEqual(await walk(inMemory(issues), request, nodes));
      const ids = idsOf(steps);
      expect([ids.length, new Set(ids).size]).toEqual(Array(2).fill(steps[0][0].totalCount));
      laterPages += steps.length - 1;
    });
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
    expect(laterPages).toBeGreaterThan(numRuns);
  }, 600_000);

  test("gives a plain list the answers of whole rows", async () => {
    const property = fc.asyncProperty(fields, async (nodes) => {
      const query = `{ some(ids: [1, 2, 3, 4, 5, 6, 7, 8]) { ${nodes} } }`;
      const [got, right] = [await ask(orm, query), await ask(inMemory(issues), query)];
      expect(got.some.map(JSON.stringify).sort()).toEqual(right.some.map(JSON.stringify).sort());
    });
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
  });

  test.each(["some(ids: [1, 2, 3]) { FIELDS }", "issues { nodes { FIELDS } }"])(
    "%s loads no more than it needs",
    async (field) => {
      const loadedFor = async (nodes) => {
        await ask(orm, `{ ${field.replace("FIELDS", nodes)} }`);
        const sql = statements.map((it) => it.sql).join();
        return ["body", "meta", "person", "label"].filter((it) => sql.includes(`"${it}"`));
      };
      expect(await loadedFor("__typename")).toEqual([]);
      expect(await loadedFor("body meta { color }")).toEqual(["body", "meta"]);
      expect(await loadedFor("declared")).toEqual(["person"]);
      expect(await loadedFor("undeclared")).toEqual(["body", "meta", "person", "label"]);
    },
  );

  test("a client's values are parameters", async () => {
    await askPages(orm, {
      ids: [1, 987654],
      filter: { name: { eq: "secret", contains: "secret", in: ["secret"] } },
    });
    expect(JSON.stringify(statements.map((it) => it.values))).toMatch(/secret/);
    expect(statements.map((it) => it.sql).join()).not.toMatch(/secret|987654|ours/);
  });

  test.each([{ eq: "x" }, { notIn: ["1", 'a: "b"'] }, { lt: "1.5" }, { eq: "3000000000" }])(
    "a filter %j that an integer column cannot hold is the client's mistake",
    async (authorId) => {
      const value = Object.values(authorId).flat().at(-1);
      for (const field of ["totalCount", "nodes { id }"]) {
        const query = `query ($filter: IssueFilter) { issues(filter: $filter) { ${field} } }`;
        const context = { orm: database.orms[orm], tenant: "ours" };
        const { errors } = await run(await subgraph, query, context, { filter: { authorId } });
        expect(errors).toMatchObject([
          {
            message: expect.stringContaining(JSON.stringify(value)),
            extensions: { code: "BAD_USER_INPUT" },
          },
        ]);
      }
    },
  );

  test("a parent's value that its column cannot hold is not blamed on the filter", async () => {
    const failed = askPages(orm, { ids: ['"x"'], filter: { authorId: { eq: "1" } } });
    await expect(failed).rejects.toThrow(/^(?!The filter)/);
  });

  test("counts for 50 parents take one statement, and no page", async () => {
    await ask(orm, `{ projects(ids: [${[...Array(50).keys()]}]) { issues { totalCount } } }`);
    expect(statements).toHaveLength(1);
  });

  const byId = { orderBy: [{ property: "id", direction: "asc" }], limit: 2 };

  test("takes a page written by hand, and parents with a compound key, repeats and nulls", async () => {
    const parents = { projectId: [1, 1, 2, null], isPinned: [true, true, false, true] };
    const source = database.orms[orm].page("ours", { page: byId, parents });
    const lists = [0, 2].map((at) =>
      issues
        .filter(
          (it) =>
            it.tenant === "ours" &&
            it.projectId === parents.projectId[at] &&
            it.isPinned === parents.isPinned[at],
        )
        .map((it) => it.id)
        .sort((a, b) => a - b),
    );
    expect((await source.rows()).map((it) => it.id).sort()).toEqual(
      lists.flatMap((it) => it.slice(0, 2)).sort(),
    );
    expect(
      (await source.count()).map((it) => [it.projectId, it.isPinned, Number(it.count)]).sort(),
    ).toEqual([
      [1, true, lists[0].length],
      [2, false, lists[1].length],
    ]);
    const none = database.orms[orm].page("ours", { page: byId, parents: { projectId: [] } });
    expect([await none.rows(), await none.count()]).toEqual([[], []]);
  });

  test("mistakes are errors that name their cause", async () => {
    const { page } = database.orms[orm];
    const forgetful = { page: (tenant, options) => page(tenant, { page: options.page }) };
    await expect(
      ask(forgetful, "{ projects(ids: [1]) { issues { nodes { id } } } }"),
    ).rejects.toThrow("parents: { projectId: […] }");
    expect(() => page("ours", {})).toThrow('"page"');
    expect(() => page("ours", { page: byId, parents: { projectId: [1], rank: [] } })).toThrow(
      "one length",
    );
    const orderBy = [{ property: "nothing", direction: "asc" }];
    await expect(async () => page("ours", { page: { ...byId, orderBy } }).rows()).rejects.toThrow(
      "nothing",
    );
  });
});

test.each(inSql)(
  "%s: a filtered, sorted, counted list for each of 50 parents takes two statements",
  async (orm) => {
    const ids = [...Array(50).keys()];
    const pages = await askPages(
      orm,
      { ids, orderBy: "DUE", first: 2, filter: { rank: { gt: 0 } } },
      "author { name } labels { name }",
    );
    expect(pages.filter((it) => it.nodes.length === 2)).toHaveLength(3);
    expect(statements).toHaveLength(2);
  },
);

test.each(["prisma", "typeorm"])(
  "%s: a condition on a list of related rows repeats no row",
  async (orm) => {
    const where =
      orm === "prisma"
        ? { labels: { some: {} } }
        : { labels: [{ name: "bug" }, { name: "docs" }, { name: "ui" }] };
    const labelled = {
      page: (tenant, options) =>
        database.orms[orm].page(tenant, { ...options, where: { ...where, tenant } }),
    };
    const request = { size: 4, orderBy: "DUE" };
    const right = inMemory(issues.filter((it) => it.labels.length > 0));
    expect(await walk(labelled, request, "labels { name }")).toEqual(
      await walk(right, request, "labels { name }"),
    );
  },
);

describe("the guides' examples", () => {
  beforeAll(() => fill(issues));

  test.each(all)(
    "%s serves a list, each parent's list and references, of one tenant",
    async (orm) => {
      const example = await import(`../../docs/examples/${orm}/issues`);
      const { pool, kysely, prisma } = database;
      const entityClasses = orm === "typeorm" ? [example.IssueRow, example.PersonRow] : [];
      const source = await new DataSource({
        type: "postgres",
        url: postgres.url,
        entities: entityClasses,
      }).initialize();
      const db = orm === "drizzle" ? drizzle(pool, { schema: example.schema }) : kysely;
      const context = { db, prisma, manager: source.manager, tenant: "ours" };
      const built = await example.default;

      const field = `issues(first: 3, filter: { title: { icontains: "A" } }) { totalCount nodes { title author { name } } }`;
      const shown = ({ title, author }) => ({ title, author: author && { name: author.name } });
      const listOf = (rows) => {
        const matching = rows.filter((it) => it.tenant === "ours" && /a/i.test(it.title));
        const sorted = matching.sort((a, b) => b.createdAt - a.createdAt || a.id - b.id);
        return { issues: { totalCount: sorted.length, nodes: sorted.slice(0, 3).map(shown) } };
      };
      const [ours, theirs] = ["ours", "theirs"].map((tenant) =>
        issues.find((it) => it.tenant === tenant),
      );
      const references = [
        ...["1", "9"].map((id) => ({ __typename: "Project", id })),
        ...[ours.id, theirs.id, "x"].map((id) => ({ __typename: "Issue", id: String(id) })),
      ];
      const selection = `... on Project { ${field} } ... on Issue { title author { name } }`;
      try {
        expect(await run(built, `{ ${field} }`, context)).toEqual({ data: listOf(issues) });
        expect(await entities(built, references, selection, context)).toEqual({
          errors: [],
          rows: [
            listOf(issues.filter((it) => it.projectId === 1)),
            listOf([]),
            shown(ours),
            null,
            null,
          ],
        });
      } finally {
        await source.destroy();
      }
    },
  );

  test.each(["module", "commonjs"])(
    "they pass subgraft/typed in a project of type %s, and mistakes do not",
    async (type) => {
      expect(await typeErrorsOfExamples(type, prismaFolder)).toBe("");
    },
    300_000,
  );
});

describe("times with microseconds", () => {
  const micros = [999, 1, 1000, 2, 2, 1001, 0, 500];
  beforeAll(() =>
    fill(
      micros.map((count, id) => {
        const createdAt = `2026-01-01T00:00:00.${String(count).padStart(6, "0")}Z`;
        return {
          ...issues[0],
          id,
          tenant: "ours",
          projectId: 1,
          createdAt,
          dueAt: id === 2 ? null : createdAt,
        };
      }),
      [0, 1, 2].map((id) => ({ id, name: "bug", issueId: 1 + (id % 2) * 2 })),
    ),
  );
  const sorted = {
    OLDEST: [6, 1, 3, 4, 7, 0, 2, 5],
    NEWEST: [5, 2, 0, 7, 3, 4, 1, 6],
    DUE: [6, 1, 3, 4, 7, 0, 5, 2],
  };

  test.each(inSql)("page rightly with %s", async (orm) => {
    for (const [orderBy, expected] of Object.entries(sorted))
      for (const isBackward of [false, true])
        for (const ids of [undefined, [1]])
          expect(
            idsOf(await walk(orm, { size: 2, orderBy, isBackward, ids }, "labels { name }")),
          ).toEqual(expected);
  });

  test.each(Object.keys(sorted))(
    "are an error with Prisma, which cannot read them: %s",
    (orderBy) => expect(walk("prisma", { size: 2, orderBy })).rejects.toThrow("timestamptz(3)"),
  );
});

describe("on a million rows", () => {
  beforeAll(async () => {
    await database.pool.query(`
      truncate issue;
      alter table issue drop constraint issue_pkey, set unlogged;
      insert into issue
        select n, 'ours', n % 50, '', '', at, case when n % 100 > 0 then at end, null, 0, false
        from generate_series(1, 1000000) n, lateral (select timestamptz '2020-01-01' + n / 3 * interval '1 s') t(at);
      alter table issue add primary key (id);
      create index by_time on issue (tenant, created_at desc, id);
      create index by_due on issue (tenant, due_at, title desc, id);
      create index by_project on issue (project_id, created_at desc, id);
      analyze issue`);
  }, 300_000);

  const scansOf = (plan) => [
    ...(plan["Relation Name"] === "issue" ? [plan] : []),
    ...(plan.Plans ?? []).flatMap(scansOf),
  ];
  const cases = [
    ...all.flatMap((orm) => [
      [orm, "by_time", { orderBy: "NEWEST" }],
      [orm, "by_project", { orderBy: "NEWEST", ids: [...Array(50).keys()] }],
    ]),
    ...inSql.map((orm) => [orm, "by_due", { orderBy: "DUE" }]),
  ];

  test.each(cases)(
    "%s starts a late page in the index %s",
    async (orm, index, { ids, orderBy }) => {
      const middle = await ask(
        orm,
        `{ issues(first: 1, orderBy: ${orderBy}, filter: { id: { eq: 500001 } }) { pageInfo { endCursor } } }`,
      );
      const field = `issues(first: 20, orderBy: ${orderBy}, after: "${middle.issues.pageInfo.endCursor}") { nodes { name } }`;
      const data = await ask(
        orm,
        ids ? `{ projects(ids: [${ids}]) { ${field} } }` : `{ ${field} }`,
      );
      expect((data.projects?.at(-1) ?? data).issues.nodes).toHaveLength(20);

      const scans = [];
      for (const { sql, values } of statements) {
        const { rows } = await database.pool.query(`explain (analyze, format json) ${sql}`, [
          ...values,
        ]);
        scans.push(
          ...scansOf(rows[0]["QUERY PLAN"][0].Plan).filter((it) => it["Actual Loops"] > 0),
        );
      }
      const read = scans.reduce(
        (sum, it) =>
          sum + (it["Actual Rows"] + (it["Rows Removed by Filter"] ?? 0)) * it["Actual Loops"],
        0,
      );
      expect(scans.map((it) => it["Index Name"])).toContain(index);
      expect(read).toBeLessThan(100 * (ids?.length ?? 1));
    },
  );
});
