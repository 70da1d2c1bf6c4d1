// The products subgraph and its workers as bundles, in processes of their own, on PostgreSQL.
import { setTimeout as sleep } from "node:timers/promises";
import { cleanUpAll } from "../cli/clean-up";
import { post } from "../store/post";
import { importPrices, queueStatus, runById } from "../store/queries";
import { launchBundle, openPool, startPostgres, until, type Program } from "./services";

jest.setTimeout(300_000);

const GATEWAY_SECRET = "only for this test";
const cleanUps = [];
/** By the name under which each connects. */
const programs = new Map<string, Program>();
let settings, sql, url: string;

async function start(entry: string, ready: RegExp, more = {}) {
  const PGAPPNAME = `${entry} ${programs.size}`;
  const program = launchBundle(`samples/store/products/${entry}.ts`, {
    ...settings,
    ...more,
    PGAPPNAME,
  });
  programs.set(PGAPPNAME, program);
  cleanUps.push(() => program.stop("SIGKILL"));
  return (await program.printed(ready))[1];
}
const startWorker = (more?) => start("worker", /Waiting for runs/, more);
const startSubgraph = () => start("main", /Serving at (\S+)/);

const rowsOf = async (text: string) => (await sql.query(text)).rows;
const send = async (query, variables = {}, to = url) =>
  (await post(to, query, variables, { "x-gateway-secret": GATEWAY_SECRET })).data;
const importAll = async (priceCents, mode = "QUEUE", to = url) => {
  const prices = ["1", "2", "3"].map((productId) => ({ productId, priceCents }));
  return (await send(importPrices, { prices, mode }, to)).importPrices;
};
const ended = ({ id }) =>
  until("the run ends", async () => {
    const { run } = await send(runById, { id });
    return run.finishedAt && run;
  });
const changes = async () =>
  (await rowsOf("select change from changes order by 1")).map(({ change }) => change);
const changedOnceTo = (cents) => ["1", "2", "3"].map((id) => `${id}: ${cents}`);
const health = async () => (await (await fetch(new URL("/health", url))).json()).status;

/** Holds an import after it has written two prices of three, while `interrupt` deals with it. */
async function inTheMiddle(begin, interrupt) {
  const holder = await sql.connect();
  await holder.query("begin; lock table gate");
  try {
    const begun = await begin();
    const { pid, application_name } = await until("the import waits", async () => {
      const waiting = "select * from pg_stat_activity where wait_event = 'relation'";
      return (await rowsOf(waiting)).find(({ query }) => query.startsWith("update"));
    });
    await interrupt(programs.get(application_name), pid);
    return begun;
  } finally {
    await holder.query("commit");
    holder.release();
  }
}

beforeAll(async () => {
  const postgres = await startPostgres();
  cleanUps.push(postgres.stop);
  sql = openPool(postgres.url);
  sql.on("error", () => {}); // end() does not wait for the sockets, so they may see Postgres stop.
  cleanUps.push(() => sql.end());
  settings = {
    NODE_ENV: "production",
    GATEWAY_SECRET,
    DATABASE_URL: postgres.url,
    RUN_TIMEOUT_SECONDS: "4",
  };
  url = await startSubgraph();
  await sql.query(`
    create table changes (change text);
    create table gate ();
    create function record_change() returns trigger language plpgsql as $$ begin
      if new.id = '3' then perform from public.gate; end if;
      insert into public.changes values (new.id || ': ' || new.price_cents);
      return new;
    end $$;
    create trigger record_change before update on products.products
      for each row execute function record_change()`);
});

beforeEach(() => sql.query("delete from changes"));

afterAll(() => cleanUpAll(cleanUps));

test("the subgraph only enqueues, and the run waits for a worker", async () => {
  const run = await importAll(100);
  await sleep(1_500);
  expect((await send(queueStatus)).queue).toMatchObject({ depth: 1, running: 0 });
  await Promise.all([startWorker(), startWorker()]);
  expect(await ended(run)).toMatchObject({ state: "COMPLETED", attempts: 1 });
  expect(await changes()).toEqual(changedOnceTo(100));
});

test("two workers do each of many runs once", async () => {
  const prices = Array.from({ length: 20 }, (_, index) => 1_000 + index);
  for (const run of await Promise.all(prices.map((cents) => importAll(cents)))) {
    expect(await ended(run)).toMatchObject({ state: "COMPLETED", attempts: 1 });
  }
  expect(await changes()).toEqual(prices.flatMap(changedOnceTo).sort());
});

test("when one worker is killed in the middle of an import, the other finishes it", async () => {
  const run = await inTheMiddle(
    () => importAll(200),
    async (worker) => {
      await worker.stop("SIGKILL");
      expect((await send(queueStatus)).queue).toMatchObject({ depth: 0, running: 1 });
    },
  );
  expect(await ended(run)).toMatchObject({ state: "COMPLETED", attempts: 2 });
  expect(await changes()).toEqual(changedOnceTo(200));
  expect(await health()).toBe("healthy");
});

test("a worker that loses its connection in the middle tries again", async () => {
  const run = await inTheMiddle(
    () => importAll(300),
    (_worker, pid) => sql.query(`select pg_terminate_backend(${pid}, 10000)`),
  );
  expect(await ended(run)).toMatchObject({ state: "COMPLETED", attempts: 2 });
  expect(await changes()).toEqual(changedOnceTo(300));
});

test("a RUN whose subgraph is killed changes nothing, and ends as a dead run", async () => {
  const doomed = await startSubgraph();
  await inTheMiddle(
    () => void importAll(400, "RUN", doomed).catch(() => {}),
    (subgraph) => subgraph.stop("SIGKILL"),
  );
  const [run] = (await send("{ runs(first: 1) { nodes { id } } }")).runs.nodes;
  expect(await ended(run)).toMatchObject({
    state: "FAILED",
    isDead: true,
    failureMessage: "The run did not end within 4 seconds.",
  });
  expect([await changes(), await health()]).toEqual([[], "degraded"]);
});

test("a worker that hangs loses its locks, and changes nothing when it wakes", async () => {
  await startWorker();
  let hung;
  const run = await inTheMiddle(
    () => importAll(500),
    (worker) => process.kill((hung = worker).pid, "SIGSTOP"),
  );
  const record = await ended(run);
  expect(record).toMatchObject({ state: "COMPLETED", attempts: 2 });
  process.kill(hung.pid, "SIGCONT");
  expect(await hung.stop()).toBe(0);
  expect([await ended(run), await changes()]).toEqual([record, changedOnceTo(500)]);
});

test("a worker that is told to stop ends its attempt first", async () => {
  let exitCode;
  const run = await inTheMiddle(
    () => importAll(600),
    async (worker) => {
      exitCode = worker.stop();
      await sleep(300);
    },
  );
  expect(await exitCode).toBe(0);
  expect(await ended(run)).toMatchObject({ state: "COMPLETED", attempts: 1 });
});

test.each([1, 2, 3, 4, 5])(
  "workers can start together on an empty database (%i)",
  async (round) => {
    await sql.query(`create database empty${round}`);
    const DATABASE_URL = new URL(`empty${round}`, settings.DATABASE_URL).href;
    await Promise.all([1, 2, 3].map(() => startWorker({ DATABASE_URL })));
    const workers = [...programs.values()].slice(-3);
    expect(await Promise.all(workers.map((worker) => worker.stop()))).toEqual([0, 0, 0]);
    expect(workers.map((worker) => worker.output())).toEqual(Array(3).fill("Waiting for runs\n"));
  },
);

test("updates of a locked product time out and never apply, while other rows work", async () => {
  const update = (id) =>
    post(
      url,
      `mutation { updateProduct(id: ${id}, input: { priceCents: 7 }) { id } }`,
      {},
      {
        "x-gateway-secret": GATEWAY_SECRET,
      },
    );
  const holder = await sql.connect();
  await holder.query("begin; select from products.products where id = '1' for update");
  try {
    const stuck = Array.from({ length: 10 }, () => update(1));
    await until(
      "an update waits",
      async () => (await rowsOf("select from pg_locks where not granted")).length,
    );
    expect(await update(2)).toEqual({ data: { updateProduct: { id: "2" } } });
    for (const { errors } of await Promise.all(stuck)) expect(errors).toHaveLength(1);
  } finally {
    await holder.query("commit");
    holder.release();
  }
  expect(await changes()).toEqual(["2: 7"]);
});
