// What only one ORM has, on a real Postgres. orms.test.ts has what holds for all.
import { eq } from "drizzle-orm";
import { drizzle } from "drizzle-orm/node-postgres";
import { date, integer, pgSchema, primaryKey, text, timestamp } from "drizzle-orm/pg-core";
import { Kysely, PostgresDialect, sql } from "kysely";
import * as withDrizzle from "subgraft/drizzle";
import * as withKysely from "subgraft/kysely";
import * as withTypeorm from "subgraft/typeorm";
import * as T from "typeorm";
import { openPool, startPostgres } from "./services";

class Address {
  @T.Column("text") city;
}

@T.Entity()
class Team {
  @T.PrimaryColumn("int") id;
  @T.Column("text") name;
  @T.Column("text") motto;
  banner;

  @T.AfterLoad()
  paint() {
    this.banner = `${this.name}: ${this.motto}`;
  }
}

@T.Entity()
class Member {
  @T.PrimaryColumn("int") id;
  @T.Column("text", {
    transformer: { to: (it) => it?.toUpperCase(), from: (it) => it?.toLowerCase() },
  })
  code;
  @T.Column("text", { select: false }) secret;
  @T.Column(() => Address) address;
  @T.Column("date") day;
  @T.DeleteDateColumn({ type: "timestamptz" }) deletedAt;
  @T.ManyToOne(() => Team, { lazy: true }) team;
  @T.VirtualColumn("int", { query: (alias) => `select -${alias}.id` }) negative;

  get label() {
    return `${this.code} in ${this.address?.city}`;
  }
}

@T.ViewEntity({ schema: "other", name: "shift", synchronize: false })
class Shift {
  @T.ViewColumn() a;
  @T.ViewColumn() b;
  @T.ViewColumn() at;
}

let postgres, source, pool;

beforeAll(async () => {
  postgres = await startPostgres();
  const { url } = postgres;
  source = await new T.DataSource({
    type: "postgres",
    url,
    entities: [Team, Member, Shift],
    synchronize: true,
  }).initialize();
  pool = openPool(url);
  await pool.query(`
    insert into team values (1, 'a', 'Go'), (2, 'b', 'Stay');
    insert into member (id, code, secret, "addressCity", day, "deletedAt", "teamId")
      select n, 'C' || n, 's', 'Oslo', date '2020-01-01' + n, case n when 2 then now() end, n % 2 + 1
      from generate_series(1, 4) n;
    create schema other;
    create table other.shift (a int, b text, day date, at timestamp, primary key (a, b));
    insert into other.shift select n, b, date '2020-01-01' + n, '2020-01-01 10:00:00.123456'
      from generate_series(1, 2) n, unnest('{x,y}'::text[]) b`);
}, 180_000);

afterAll(async () => {
  await Promise.all([pool.end(), source.destroy()]);
  await postgres.stop();
});

const needing = (properties, relations = {}) => ({ properties, relations });
const by = (property, where?) => ({
  orderBy: [{ property, direction: "asc" }],
  limit: 2,
  where,
  filter: where,
});
const equal = (property, value) => ({ operator: "eq", property, value });
const both = async (found) => [await found.rows(), await found.count()];
/** Outside UTC, one of these falls on another day in local time. */
const edgesOfDay = ["2020-01-02T00:00:00.000Z", "2020-01-02T23:59:59.999Z"].map(
  (it) => new Date(it),
);

describe("TypeORM", () => {
  const page = (page, options = {}) =>
    both(
      withTypeorm.findPage(source.manager, Member, { page, selection: needing([]), ...options }),
    );

  test("a narrowed entity has its embedded columns and lazy relations, and no hidden column", async () => {
    const selection = needing(["secret"], { address: needing(["city"]), team: needing(["name"]) });
    const [member] = await withTypeorm.findRows(source.manager, Member, {
      selection,
      where: { id: 1 },
    });
    expect(member).toEqual({ id: 1, address: { city: "Oslo" } });
    expect((await member.team).name).toBe("b");
  });

  test("@AfterLoad sees every column", async () => {
    const teams = await withTypeorm.findRows(source.manager, Team, {
      selection: needing(["banner"]),
    });
    expect(teams.map((it) => it.banner)).toEqual(["a: Go", "b: Stay"]);
  });

  test("a getter of the entity and a subscriber see every column", async () => {
    const find = (selection) =>
      withTypeorm.findRows(source.manager, Member, { selection, where: { id: 1 } });
    expect((await find(needing(["label"])))[0].label).toBe("c1 in Oslo");
    source.subscribers.push({ afterLoad: (it) => void (it.isLocked = it.code === "c1") });
    const [member] = await find(needing(["isLocked"])).finally(() => source.subscribers.pop());
    expect(member.isLocked).toBe(true);
  });

  test("a view keeps to its condition, and keeps microseconds", async () => {
    const orderBy = [
      { property: "at", direction: "asc", textProperty: "text" },
      ...by("a").orderBy,
    ];
    const rowsOf = async (options) =>
      (
        await withTypeorm
          .findPage(source.manager, Shift, { page: { orderBy, limit: 1 }, ...options })
          .rows()
      )
        .map((it) => `${it.a}${it.b} ${it.text}`)
        .sort();
    const [x, y] = ["1x", "1y"].map((it) => `${it} 2020-01-01T10:00:00.123456`);
    expect(await rowsOf({ where: { b: "y" } })).toEqual([y]);
    expect(await rowsOf({ where: [{ b: "y" }, { b: "z" }] })).toEqual([y]);
    expect(await rowsOf({ parents: { b: ["x", "y"] } })).toEqual([x, y]);
  });

  test("a relation that is needed whole is loaded whole", async () => {
    for (const selection of [needing(["team"]), needing([], { team: needing(["name"]) })]) {
      const options = { selection, relations: { team: true } };
      const [[member]] = await page(by("id"), options);
      expect(member.__team__).toEqual({ id: 2, name: "b", motto: "Stay", banner: "b: Stay" });
    }
  });

  test("deleted rows are neither listed nor counted, unless asked for", async () => {
    expect(await page(by("id"))).toEqual([[{ id: 1 }, { id: 3 }], "3"]);
    expect(await page(by("id"), { withDeleted: true })).toEqual([[{ id: 1 }, { id: 2 }], "4"]);
  });

  test("pages by transformed and virtual columns, and by days", async () => {
    expect(await page(by("id", equal("code", "c3")))).toEqual([[{ id: 3 }], "1"]);
    expect(await page(by("code"), { parents: { code: ["c3"] } })).toEqual([
      [{ id: 3, code: "c3" }],
      [{ code: "c3", count: "1" }],
    ]);
    expect((await page(by("negative")))[0].map((it) => it.id)).toEqual([4, 3]);
    for (const day of edgesOfDay)
      expect(await page(by("id", equal("day", day)))).toEqual([[{ id: 1 }], "1"]);
  });
});

describe("Drizzle, without a schema in its options", () => {
  const shift = pgSchema("other").table(
    "shift",
    { id: integer("a"), b: text(), day: date(), at: timestamp() },
    (it) => [primaryKey({ columns: [it.id, it.b] })],
  );

  test("pages a table with a compound key, by days, in a transaction", async () => {
    for (const day of edgesOfDay) {
      const options = {
        page: { ...by("b", equal("day", day)), limit: 1 },
        selection: needing(["id"]),
      };
      const found = await drizzle(pool).transaction((tx) =>
        both(withDrizzle.findPage(tx, shift, options)),
      );
      expect(found).toEqual([[{ id: 1, b: "x" }], "2"]);
    }
  });

  test("keeps to its condition in a table without a primary key", async () => {
    const keyless = pgSchema("other").table("shift", { id: integer("a"), b: text() });
    const found = withDrizzle.findPage(drizzle(pool), keyless, {
      page: by("id"),
      where: eq(keyless.b, "y"),
    });
    expect(await both(found)).toEqual([[1, 2].map((id) => ({ id, b: "y" })), "2"]);
  });

  test("says what `with` needs", () =>
    expect(withDrizzle.findRows(drizzle(pool), shift, { with: { team: true } })).rejects.toThrow(
      "`schema` to drizzle()",
    ));
});

describe("Kysely", () => {
  const database = () => new Kysely({ dialect: new PostgresDialect({ pool }) });

  test("matches parents by a joined column", async () => {
    const db = database();
    const query = db
      .selectFrom("member")
      .innerJoin("team", "team.id", "teamId")
      .select(["member.id", "team.name as team", "motto"]);
    const options = {
      page: { ...by("id"), limit: 1 },
      selection: needing([]),
      parents: { team: ["a"] },
    };
    expect(await both(withKysely.findPage(db, query, options))).toEqual([
      [{ id: 2, team: "a" }],
      [{ team: "a", count: "2" }],
    ]);
  });

  test("keeps the column that names a row's type", async () => {
    const db = database();
    const query = db.selectFrom("team").select(["id", "name", sql.lit("Team").as("__typename")]);
    expect(
      await withKysely.findRows(db, query.where("id", "=", 1), { selection: needing(["id"]) }),
    ).toEqual([{ id: 1, __typename: "Team" }]);
  });

  test("keeps the columns that decide which rows there are, or their order", async () => {
    const db = database();
    const rowsOf = (query) => withKysely.findRows(db, query, { selection: needing(["id"]) });
    expect(
      await rowsOf(db.selectFrom("member").select(["teamId as id", "code"]).distinct()),
    ).toHaveLength(4);
    expect(
      await rowsOf(
        db.selectFrom("team").select(["id", "name", "motto as cry"]).orderBy("cry", "desc"),
      ),
    ).toEqual([
      { id: 2, cry: "Stay" },
      { id: 1, cry: "Go" },
    ]);
  });
});
