// store-0.1.sql is a database as version 0.1 left it. Every later store has to open it.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Client } from "pg";
import { createDatabase, ping } from "../../samples/store/platform/database";
import { postgresTool, startPostgres } from "./services";

let postgres: Awaited<ReturnType<typeof startPostgres>>;
const urlOf = (database: string) => new URL(database, postgres.url).href;
const subgraphs = ["accounts", "products", "inventory", "reviews"];

async function query(database: string, text: string) {
  const client = new Client(urlOf(database));
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

async function migrate(database: string) {
  process.env.DATABASE_URL = urlOf(database);
  for (const name of subgraphs) {
    const { migrations } = await import(`../../samples/store/${name}/tables`);
    const db = createDatabase(name, migrations);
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
  const dump = execFileSync(postgresTool("pg_dump"), ["--schema-only", urlOf(database)]);
  return String(dump).replace(/^\\.*/gm, "");
}

let written;
beforeAll(async () => {
  postgres = await startPostgres();
  for (const database of ["earlier", "fresh"])
    await query("postgres", `create database ${database}`);
  await query("earlier", readFileSync(join(__dirname, "store-0.1.sql"), "utf8"));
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
