// store-0.1.sql is a database as version 0.1 left it. Every later store has to open it.
import { dataFolder } from "../store/data-folder";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { sql } from "kysely";
import { Client } from "pg";
import { createDatabase, ping } from "../../samples/store/platform/database";
import { importPrices } from "../../samples/store/products/import-prices";
import { Runner } from "../../samples/store/runs/runner";
import { RunMode } from "../../samples/store/runs/types";
import { postgresTool, startPostgres } from "./services";

let postgres: Awaited<ReturnType<typeof startPostgres>>;
const urlOf = (database: string) => new URL(database, postgres.url).href;
const subgraphs = ["accounts", "products", "inventory", "reviews"];

async function query(database: string, text: string) {
  const client = new Client(urlOf(database));
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

async function open(name: string) {
  const { migrations } = await import(`../../samples/store/${name}/tables`);
  return createDatabase(name, migrations);
}

async function migrate(database: string) {
  process.env.DATABASE_URL = urlOf(database);
  for (const name of subgraphs) {
    const db = await open(name);
    await ping(db).finally(() => db.destroy());
  }
}

const tables = [
  "accounts.users",
  "products.brands",
  "products.products",
  "inventory.stock",
  "reviews.authors",
  "reviews.reviews",
];
const rowsIn = (database: string) =>
  Promise.all(tables.map((table) => query(database, `select * from ${table} order by 1, 2`)));

function structureOf(database: string) {
  const schema = execFileSync(postgresTool("pg_dump"), ["--schema-only", urlOf(database)]);
  return String(schema).replace(/^\\.*/gm, "");
}

const dump = readFileSync(join(__dirname, "store-0.1.sql"), "utf8");
let written;
beforeAll(async () => {
  postgres = await startPostgres();
  for (const database of ["earlier", "fresh"])
    await query("postgres", `create database ${database}`);
  await query("earlier", dump);
  written = await rowsIn("earlier");
  await migrate("earlier");
  await migrate("fresh");
}, 180_000);

afterAll(() => postgres?.stop());

test("a database of version 0.1 keeps its rows, and is not seeded again", async () => {
  expect(written.map((rows) => rows.length)).toEqual([3, 2, 2, 3, 3, 4]);
  expect(await rowsIn("earlier")).toMatchObject(written);
});

test("it ends with the same tables as a new one, so no old migration has been edited", () => {
  expect(structureOf("earlier")).toBe(structureOf("fresh"));
});

async function expectImportToWork(db) {
  const runner = new Runner(db, "products_queue", { importPrices });
  const prices = [{ productId: "1", priceCents: 77 }];
  expect((await runner.start("importPrices", { prices }, RunMode.RUN)).state).toBe("COMPLETED");
}

test("it can run an import", async () => {
  process.env.DATABASE_URL = urlOf("earlier");
  const db = await open("products");
  await expectImportToWork(db).finally(() => db.destroy());
});

test("embedded databases of version 0.1 keep their rows too", async () => {
  delete process.env.DATABASE_URL;
  const folder = (process.env.STORE_DATA = await dataFolder());
  const selectAll = (table) => `select t::text from ${table} as t order by 1`;
  try {
    cpSync(join(folder, "blank"), join(folder, "all"), { recursive: true, dereference: true });
    const earlier = await PGlite.create(join(folder, "all"));
    await earlier.exec(dump);
    const before = [];
    for (const table of tables) before.push((await earlier.query(selectAll(table))).rows);
    await earlier.close();
    expect(before.map((rows) => rows.length)).toEqual([3, 2, 2, 3, 3, 4]);

    const after = [];
    for (const name of subgraphs) {
      cpSync(join(folder, "all"), join(folder, name), { recursive: true });
      const db = await open(name);
      try {
        for (const table of tables.filter((table) => table.startsWith(name))) {
          after.push((await sql.raw(selectAll(table)).execute(db)).rows);
        }
        if (name === "products") await expectImportToWork(db);
      } finally {
        await db.destroy();
      }
    }
    expect(after).toEqual(before);
  } finally {
    rmSync(folder, { recursive: true });
  }
}, 180_000);
