// Runs on the embedded database, where the worker is inside the subgraph.
import { startStore, type Store } from "../store/start-store";
import { sql } from "kysely";
import { entitiesQuery } from "../support/subgraphs";
import { until } from "./services";
import { post } from "../store/post";
import { importPrices, queueStatus, runById } from "../store/queries";

let store: Store;

const query = async (text: string) => (await sql.raw(text).execute(store.db.products)).rows;
const pricesNow = async () =>
  (
    await query("select price_cents from products.products where id in ('1', '2', '3') order by id")
  ).map((row) => row.priceCents);
const rowsOf = (prices) =>
  Object.entries(prices).map(([productId, priceCents]) => ({ productId, priceCents }));
const start = async (prices, mode) =>
  (await store.send(importPrices, { prices: rowsOf(prices), mode })).data.importPrices;
const runWhen = (id, check) =>
  until("the run is as expected", async () => {
    const { run } = (await store.send(runById, { id })).data;
    return check(run) && run;
  });
const ended = ({ id }) => runWhen(id, (run) => run.finishedAt);
const status = async () => (await store.send(queueStatus)).data.queue;
const health = async () => (await fetch(new URL("/health", store.urlOf("products")))).json();
const breakImports = () =>
  query("alter table products.products add constraint broken check (price_cents <> 13)");

beforeAll(async () => {
  store = await startStore();
  await status();
}, 180_000);

let logged;
beforeEach(async () => {
  logged = jest.spyOn(console, "error").mockImplementation(() => {});
  await query("update products.products set price_cents = 1; delete from products.runs");
});

afterEach(async () => {
  jest.restoreAllMocks();
  await query("alter table products.products drop constraint if exists broken");
});

afterAll(() => store?.stop());

test("RUN answers with the finished record", async () => {
  const run = await start({ 1: 500, 3: 0 }, "RUN");
  expect(run).toMatchObject({
    name: "importPrices",
    state: "COMPLETED",
    attempts: 1,
    input: { prices: rowsOf({ 1: 500, 3: 0 }) },
    output: { updated: 2 },
    failureMessage: null,
  });
  const times = [run.createdAt, run.startedAt, run.finishedAt].map(Date.parse);
  expect(times[0] <= times[1] && times[1] <= times[2]).toBe(true);
  expect(await pricesNow()).toEqual([500, 1, 0]);

  const all = [run.id, "other"].map((id) => ({ __typename: "Run", id }));
  const found = await post(store.urlOf("products"), entitiesQuery("... on Run { state }"), { all });
  expect(found).toEqual({ data: { _entities: [{ state: "COMPLETED" }, null] } });
  expect(await store.send(runById, { id: "other" })).toEqual({ data: { run: null } });
});

test("QUEUE answers before the work, which the subgraph then does", async () => {
  const run = await start({ 2: 700 }, "QUEUE");
  expect(run).toMatchObject({ state: "PENDING", attempts: 0, output: null, startedAt: null });
  expect(await ended(run)).toMatchObject({ state: "COMPLETED", attempts: 1 });
  expect(await pricesNow()).toEqual([1, 700, 1]);
});

test("a run whose job cannot be written leaves no record", async () => {
  await query("alter table products_queue.job add constraint refuse check (false) not valid");
  try {
    const { errors } = await store.send(importPrices, { prices: rowsOf({ 1: 2 }), mode: "QUEUE" });
    expect(errors[0].message).toContain("refuse");
    expect(await query("select from products.runs")).toEqual([]);
  } finally {
    await query("alter table products_queue.job drop constraint refuse");
  }
});

test.each(["RUN", "QUEUE"])("under %s, an unknown product fails all at once", async (mode) => {
  expect(await ended(await start({ 1: 500, "\ud800": 5, nine: 5 }, mode))).toMatchObject({
    state: "FAILED",
    attempts: 1,
    isDead: false,
    failureMessage: 'Unknown products: "\\ud800", "nine". No price was changed.',
  });
  expect(await pricesNow()).toEqual([1, 1, 1]);
  expect(await status()).toEqual({ depth: 0, running: 0, recentlyFailed: 1, dead: 0 });
  await query("update products.runs set finished_at = now() - interval '61 minutes'");
  expect((await status()).recentlyFailed).toBe(0);
});

test("10,000 rows are imported", async () => {
  await query(`insert into products.products (id, brand_id, sku, name, price_cents, weight_grams)
    select 'n' || n, 'lumen', 'n' || n, '', 0, 1 from generate_series(1, 10000) as n`);
  const prices = Array.from({ length: 10_000 }, (_, n) => [`n${n + 1}`, n + 1]);
  expect((await start(Object.fromEntries(prices), "RUN")).output).toEqual({ updated: 10_000 });
  const right = await query(
    "delete from products.products where id = 'n' || price_cents returning id",
  );
  expect(right).toHaveLength(10_000);
});

test.each([
  ["10,001 rows", Array.from({ length: 10_001 }, (_, n) => ({ productId: n, priceCents: 1 }))],
  ["a negative price", rowsOf({ 1: 5, 2: -1 })],
  ["an empty id", rowsOf({ "": 5 })],
  ["one product twice", [...rowsOf({ 1: 5 }), ...rowsOf({ 1: 6 })]],
])("an import with %s is refused, and makes no run", async (_name, prices) => {
  const { errors } = await store.send(importPrices, { prices, mode: "QUEUE" });
  expect(errors.map((error) => error.extensions.code)).toEqual(["BAD_USER_INPUT"]);
  expect(await query("select from products.runs")).toEqual([]);
});

test("runs are paged newest first, and filtered by state", async () => {
  const ids = [];
  for (const id of ["1", "x", "2", "3"]) ids.push({ id: (await start({ [id]: 5 }, "RUN")).id });
  const page = async (args) =>
    (await store.send(`{ runs(${args}) { nodes { id } pageInfo { hasNextPage endCursor } } }`)).data
      .runs;
  expect((await page("state: null")).nodes).toEqual(ids.toReversed());
  expect((await page("state: FAILED")).nodes).toEqual([ids[1]]);
  const first = await page("state: COMPLETED, first: 2");
  expect(first).toMatchObject({ nodes: [ids[3], ids[2]], pageInfo: { hasNextPage: true } });
  expect(await page(`state: COMPLETED, after: "${first.pageInfo.endCursor}"`)).toMatchObject({
    nodes: [ids[0]],
    pageInfo: { hasNextPage: false },
  });
});

test("an unexpected failure keeps its stack to itself, and in production its message too", async () => {
  await breakImports();
  const run = await start({ 1: 5, 2: 13 }, "RUN");
  expect(run).toMatchObject({ state: "FAILED", attempts: 1, isDead: false });
  expect(run.failureMessage).toMatch(/^[^\n]*check constraint "broken"$/);
  jest.replaceProperty(process.env, "NODE_ENV", "production");
  expect((await start({ 2: 13 }, "RUN")).failureMessage).toBe("Internal server error");

  const stack = { failureStack: expect.stringMatching(/"broken"\n +at /) };
  expect(await query("select failure_stack from products.runs")).toEqual([stack, stack]);
  expect(store.supergraph.sdl).not.toMatch(/stack/i);
  expect(logged).toHaveBeenCalledTimes(2);
  expect(await pricesNow()).toEqual([1, 1, 1]);
});

test("runs that fail three times degrade the health until they are retried or dismissed", async () => {
  await breakImports();
  const [one, two] = [await start({ 1: 13 }, "QUEUE"), await start({ 2: 13 }, "QUEUE")];
  for (const run of [one, two]) {
    expect(await ended(run)).toMatchObject({
      state: "FAILED",
      attempts: 3,
      isDead: true,
      failureMessage: expect.stringContaining("broken"),
    });
  }
  expect(await status()).toEqual({ depth: 0, running: 0, recentlyFailed: 2, dead: 2 });
  const change = (name, { id }) => store.send(`mutation { ${name}(id: "${id}") { state } }`);

  await query("alter table products.products drop constraint broken");
  expect(await change("retryRun", one)).toEqual({ data: { retryRun: { state: "PENDING" } } });
  expect(await ended(one)).toMatchObject({ state: "COMPLETED", attempts: 4, failureMessage: null });
  expect(await health()).toEqual({
    status: "degraded",
    checks: { database: "healthy", runs: "degraded" },
  });

  expect(await change("dismissRun", two)).toEqual({ data: { dismissRun: { state: "FAILED" } } });
  expect((await health()).status).toBe("healthy");
  expect((await change("retryRun", one)).errors[0].extensions.code).toBe("NOT_FOUND");
  expect(await pricesNow()).toEqual([13, 1, 1]);
});

test("a job that is delivered again does not repeat its work", async () => {
  const run = await start({ 1: 500 }, "RUN");
  await query("update products.products set price_cents = 2");
  await query(
    `insert into products_queue.job (name, data) values ('runs', '{ "runId": "${run.id}" }')`,
  );
  await until("the job is done", async () => {
    const jobs = await query(`select from products_queue.job
      where name = 'runs' and data->>'runId' = '${run.id}' and state = 'completed'`);
    return jobs.length > 0;
  });
  expect(await ended(run)).toEqual(run);
  expect(await pricesNow()).toEqual([2, 2, 2]);
});
