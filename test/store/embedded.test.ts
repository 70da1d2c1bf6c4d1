import { dataFolder } from "./data-folder";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { createDatabase, ping } from "../../samples/store/platform/database";
import { lock } from "../../samples/store/development/lock";
import { migrations, type Tables } from "../../samples/store/products/tables";

let folder: string;
beforeAll(async () => {
  delete process.env.DATABASE_URL;
  folder = process.env.STORE_DATA = await dataFolder();
}, 180_000);
afterAll(() => rmSync(folder, { recursive: true }));

test("loading a subgraph's module opens no database", async () => {
  for (const name of ["accounts", "products", "inventory", "reviews"]) {
    const module = await import(`../../samples/store/${name}`);
    expect((await module.default).name).toBe(name);
  }
  expect(readdirSync(folder)).toEqual(["blank"]);
});

test("a database outlives a killed first start, a failed migration and an upgrade", async () => {
  mkdirSync(join(folder, "products.draft"));
  writeFileSync(join(folder, "products.draft", "PG_VERSION"), "half written");
  const rowsOf = (db) => db.selectFrom("products").selectAll().orderBy("id").execute();
  const old = createDatabase<Tables>("products", migrations);
  await old.updateTable("products").set({ name: "Desk" }).where("id", "=", "1").execute();
  await old.deleteFrom("products").where("id", "=", "3").execute();
  const rows = await rowsOf(old);
  expect(rows.map(({ name }) => name)).toEqual(["Desk", "Chair"]);
  await old.destroy();

  let attempts = 0;
  const upgraded = createDatabase<Tables>("products", {
    ...migrations,
    "9999-colour": {
      async up(db) {
        await db.schema.alterTable("products").addColumn("colour", "text").execute();
        if (++attempts > 1) return;
        await db.deleteFrom("products").execute();
        await sql`select 1 / 0`.execute(db);
      },
    },
  });
  await expect(ping(upgraded)).rejects.toThrow("division by zero");
  expect(await rowsOf(upgraded)).toEqual(rows.map((row) => ({ ...row, colour: null })));
  await upgraded.destroy();
}, 120_000);

describe("the lock on a folder", () => {
  test("lets contenders in one at a time", async () => {
    const log = [];
    const visit = async () => {
      const unlock = await lock(join(folder, "busy"));
      log.push("in");
      await new Promise(setImmediate);
      log.push("out");
      unlock();
    };
    await Promise.all([visit(), visit(), visit()]);
    expect(log).toEqual(["in", "out", "in", "out", "in", "out"]);
  });

  test("names the process that holds it, and ends when that is killed", async () => {
    const holder = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
    const held = join(folder, "held");
    mkdirSync(`${held}.lock`);
    writeFileSync(join(`${held}.lock`, `${holder.pid}-claim`), "");
    try {
      await expect(lock(held, 0)).rejects.toThrow(`Process ${holder.pid} is using ${held}.`);
    } finally {
      holder.kill("SIGKILL");
      await once(holder, "exit");
    }
    (await lock(held, 0))();
    expect(readdirSync(`${held}.lock`)).toEqual([]);
  });
});
