import "../store/native-pglite";
import { PGlite } from "@electric-sql/pglite";
import * as S from "subgraft";
import * as T from "type-graphql";
import regions from "../../docs/examples/batches/regions";
import { build, entities, run } from "../support/subgraphs";
import { Decimal } from "./users";

const db = new PGlite();
const sql = async (text, values = []) => (await db.query(text, values)).rows;
afterAll(() => db.close());

test("the guide's batch finds a name in any case", async () => {
  await db.exec("create table region (name text); insert into region values ('north')");
  const all = ["North", "west"].map((name) => ({ __typename: "Region", name }));
  const { rows } = await entities(await regions, all, "... on Region { name }", { sql });
  expect(rows).toEqual([{ name: "north" }, null]);
});

test("maxBatchSize keeps 22,000 three-part keys under the limit on parameters", async () => {
  const sizes = [];
  const int = { type: () => T.Int };
  const find = (all) => {
    const tuples = all.map(
      (_, at) => `($${at * 3 + 1}::int, $${at * 3 + 2}::int, $${at * 3 + 3}::int)`,
    );
    sizes.push(all.length * 3);
    const values = all.flatMap(({ a, b, c }) => [a, b, c]);
    return sql(
      `select * from (values ${tuples}) as t(a, b, c) where a % 2 = 1 order by a desc`,
      values,
    );
  };
  const Cell = S.describeObject("Cell")
    .key("a b c")
    .field("a", int)
    .field("b", int)
    .field("c", int)
    .resolveReference(find, { batch: true, maxBatchSize: 2000 });
  const all = Array.from({ length: 22_000 }, (_, a) => ({ __typename: "Cell", a, b: 1, c: 2 }));
  const { rows } = await entities(await build({ types: [Cell] }), all, "... on Cell { a }");
  expect(rows).toEqual(all.map(({ a }) => (a % 2 ? { a } : null)));
  expect(sizes).toEqual(Array(11).fill(6000));
});

describe("a cursor on a column", () => {
  beforeAll(() =>
    db.exec(`create table event as select id,
      timestamptz '2026-01-01 00:00:00.0001+00' + id * interval '1 microsecond' as at,
      1 + id * 1e-25 as price from generate_series(1, 5) as id`),
  );

  /** Pages through the table, and gives the ids, or the first error. */
  async function walk(column, kind, select, convert = (it) => it) {
    const Event = S.describeObject("Event").field("id", { type: () => T.Int });
    const Events = S.describeConnection(Event, { cursor: { value: kind } });
    const resolve = async (_root, { page }) => {
      const where = page.after
        ? `where ${column} > $1::text::${column === "at" ? "timestamptz" : "numeric"}`
        : "";
      const after = page.after ? [page.after.value.toJSON?.() ?? page.after.value] : [];
      const rows = await sql(
        `select id, ${select} as value from event ${where} order by ${column} limit ${page.limit}`,
        after,
      );
      return rows.map(({ id, value }) => ({ id, value: convert(value) }));
    };
    const query = S.describeQuery().field("events", {
      type: () => Events,
      args: { page: Events.page },
      resolve,
    });
    const subgraph = await build({ types: [query] });
    const source =
      "query ($after: String) { events(first: 2, after: $after) { nodes { id } pageInfo { endCursor } } }";
    const ids = [];
    for (let pages = 0, after; pages < 3; pages++) {
      const { data, errors } = await run(subgraph, source, {}, { after });
      if (errors) return errors[0].message;
      ids.push(...data.events.nodes.map(({ id }) => id));
      after = data.events.pageInfo.endCursor;
    }
    return ids;
  }

  test("with microseconds is an error as a Date", async () => {
    expect(await walk("at", "date", "at")).toMatch(/has microseconds.*"timestamp"/);
  });

  test.each([
    ["at", "date", "at::text", undefined],
    ["at", "timestamp", "at::text", undefined],
    ["price", "float", "price", undefined],
    ["price", "float", "price", (it) => new Decimal(it)],
    ["price", "decimal", "price", (it) => new Decimal(it)],
    ["price", "string", "price", (it) => new Decimal(it)],
  ])("%s of the kind %s keeps all its digits (%#)", async (...how) => {
    expect(await walk(...how)).toEqual([1, 2, 3, 4, 5]);
  });
});
