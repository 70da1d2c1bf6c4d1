// The store as it is deployed: real processes on PostgreSQL and Redis, behind Hive Gateway.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createClient } from "graphql-ws";
import { Redis } from "ioredis";
import WebSocket from "ws";
import { cleanUpAll } from "../cli/clean-up";
import { post } from "../store/post";
import { acrossAll, addReview, sampleProducts } from "../store/queries";
import { startLoadBalancer } from "./load-balancer";
import { launch, launchReplica, root, openPool, startPostgres, startRedis } from "./services";
import { storeEnvironment, until, type Program } from "./services";

jest.setTimeout(300_000);

const GATEWAY_SECRET = "only for this test";
const secret = { "x-gateway-secret": GATEWAY_SECRET };
const cleanUps: (() => unknown)[] = [];
let redis: Awaited<ReturnType<typeof startRedis>>;
let sql;
let gateway: string;
let first: Program & { url: string };
let second: Program & { url: string };

async function serving(program: Program) {
  cleanUps.push(() => program.stop("SIGKILL"));
  return { ...program, url: (await program.printed(/Serving at (\S+)/))[1] };
}

const rowsOf = async (text: string) => (await sql.query(text)).rows;
const waitingForLocks = async () => (await rowsOf("select from pg_locks where not granted")).length;
const review = (body) => ({ input: { productId: "3", authorId: "2", rating: 4, body } });
const addOn = (url, body) =>
  post(
    url,
    "mutation ($input: AddReviewInput!) { addReview(input: $input) { body } }",
    review(body),
    secret,
  );
const healthOf = async (url) => (await fetch(new URL("/health", url))).json();

beforeAll(async () => {
  const postgres = await startPostgres();
  cleanUps.push(postgres.stop);
  redis = await startRedis();
  cleanUps.push(() => redis.stop());
  sql = openPool(postgres.url, { application_name: "test" });
  sql.on("error", () => {}); // end() does not wait for the sockets, so they may see Postgres stop.
  cleanUps.push(() => sql.end());

  // Holding the schema's name uncommitted makes both replicas reach their migration together.
  const holder = await sql.connect();
  await holder.query("begin; create schema reviews");
  const settings = {
    NODE_ENV: "production",
    GATEWAY_SECRET,
    DATABASE_URL: postgres.url,
    REDIS_URL: redis.url,
  };
  const starting = Promise.all(
    ["reviews", "reviews", "accounts", "products", "inventory"].map((name) =>
      serving(launchReplica(name, settings)),
    ),
  );
  try {
    const bothWait = until("both replicas wait", async () => (await waitingForLocks()) >= 2);
    await Promise.race([starting, bothWait]);
  } finally {
    await holder.query("rollback");
    holder.release();
  }
  const [one, two, accounts, products, inventory] = await starting;
  [first, second] = [one, two];

  const balancer = await startLoadBalancer([one, two].map(({ url }) => Number(new URL(url).port)));
  cleanUps.push(balancer.stop);
  const cwd = mkdtempSync(join(tmpdir(), "subgraft-hive-"));
  cleanUps.push(() => rmSync(cwd, { recursive: true }));
  const env = storeEnvironment({
    GATEWAY_SECRET,
    ACCOUNTS_URL: accounts.url,
    PRODUCTS_URL: products.url,
    INVENTORY_URL: inventory.url,
    REVIEWS_URL: balancer.url,
  });
  const compose = ["compose", "--config", join(root, "samples/store/supergraph.yaml")];
  const cli = [join(root, "dist/cli/main.js"), ...compose, "--out", "supergraph.graphql"];
  execFileSync(process.execPath, cli, { cwd, env, stdio: "pipe" });
  const tsx = pathToFileURL(require.resolve("tsx")).href;
  const hive = ["--import", tsx, join(__dirname, "hive-gateway.ts")];
  gateway = (await serving(launch(process.execPath, hive, { cwd, env }))).url;
});

afterEach(() => sql.query("delete from reviews.reviews where product_id = '3'"));

afterAll(() => cleanUpAll(cleanUps));

/** Subscribes to one replica, and publishes until an event shows that the way is open. */
async function subscribeTo(url: string, publisher: string) {
  const webSocketImpl = class extends WebSocket {
    constructor(address, protocols) {
      super(address, protocols, { headers: secret });
    }
  };
  const client = createClient({ url: url.replace("http", "ws"), webSocketImpl, retryAttempts: 0 });
  const events = [];
  client.subscribe(
    { query: "subscription { reviewAdded { body createdAt author { username } } }" },
    { next: ({ data }) => events.push(data.reviewAdded), error() {}, complete() {} },
  );
  const probe = (body: string) =>
    until("an event arrives", async () => {
      await addOn(publisher, body);
      return events.some((event) => event.body === body);
    });
  await probe("probe");
  return { events, probe, close: () => client.dispose() };
}

test("replicas that start together migrate and seed once", async () => {
  expect(await rowsOf("select name from reviews.kysely_migration order by name")).toEqual([
    { name: "0001-tables" },
    { name: "0002-sample-rows" },
    { name: "0003-page-index" },
  ]);
  expect(await rowsOf("select count(*)::int from reviews.reviews")).toEqual([{ count: 3 }]);
});

test("Hive Gateway answers a query across all four subgraphs", async () => {
  expect(await post(gateway, acrossAll)).toEqual({ data: { products: sampleProducts } });
});

test("a replica refuses a caller without the secret", async () => {
  const { errors } = await post(first.url, "{ __typename }");
  expect(errors[0].extensions.code).toBe("UNAUTHENTICATED");
});

test("an event published on one replica reaches the subscribers of both, once", async () => {
  const subscribers = [
    await subscribeTo(second.url, first.url),
    await subscribeTo(first.url, first.url),
  ];
  await addOn(first.url, "news");
  const [row] = await rowsOf("select created_at from reviews.reviews where body = 'news'");

  for (const { events, probe, close } of subscribers) {
    await probe("last");
    expect(events.filter(({ body }) => body === "news")).toEqual([
      { body: "news", createdAt: row.created_at.toISOString(), author: { username: "ben" } },
    ]);
    await close();
  }
});

test("an event arrives whole through Hive Gateway", async () => {
  const leave = new AbortController();
  const query = "subscription { reviewAdded { body product { name } author { name } } }";
  let stream = "";
  const reading = fetch(gateway, {
    method: "POST",
    headers: { "content-type": "application/json", accept: "text/event-stream" },
    body: JSON.stringify({ query }),
    signal: leave.signal,
  }).then(async ({ body }) => {
    for await (const text of body.pipeThrough(new TextDecoderStream())) stream += text;
  });
  reading.catch(() => {});

  const [, event] = await until("an event arrives", async () => {
    await post(gateway, addReview, review("Bright."));
    return /^data: (.+)\n/m.exec(stream);
  });
  leave.abort();
  expect(JSON.parse(event).data.reviewAdded).toEqual({
    body: "Bright.",
    product: { name: "Lamp" },
    author: { name: "Ben Lindqvist" },
  });
});

test("replicas outlive a loss of Redis, and events flow again when it is back", async () => {
  const subscriber = await subscribeTo(second.url, first.url);
  await redis.stop();
  expect(await addOn(first.url, "in the dark")).toEqual({
    data: { addReview: { body: "in the dark" } },
  });
  expect(await healthOf(first.url)).toEqual({
    status: "degraded",
    checks: { database: "healthy", events: "degraded" },
  });

  redis = await startRedis(redis.port);
  await subscriber.probe("back");
  const stranger = new Redis(redis.url);
  await stranger.publish("reviews", "not JSON");
  stranger.disconnect();
  await subscriber.probe("still there");
  expect((await healthOf(first.url)).status).toBe("healthy");
  await subscriber.close();
});

test("replicas outlive the loss of their database connections", async () => {
  await post(gateway, acrossAll);
  const ended = await rowsOf(`
    select pg_terminate_backend(pid, 10000) from pg_stat_activity
    where backend_type = 'client backend' and application_name <> 'test'`);
  expect(ended.length).toBeGreaterThanOrEqual(4);
  const answer = await until(
    "the store answers again",
    async () => (await post(gateway, acrossAll)).data,
  );
  expect(answer).toEqual({ products: sampleProducts });
  for (const { url } of [first, second]) expect((await healthOf(url)).status).toBe("healthy");
});

test("stopping a replica under load loses no request that it had accepted", async () => {
  const [clientCount, perClient] = [8, 25];
  const answers = [];
  const clients = Array.from({ length: clientCount }, async (_, client) => {
    for (let count = 0; count < perClient; count++) {
      const body = `${client}.${count}`;
      answers.push({ body, ...(await addOn(gateway, body)) });
    }
  });
  await until("the load is under way", () => answers.length >= 40);

  // With the table locked, every client has a request in flight when the signal comes.
  const holder = await sql.connect();
  await holder.query("begin; lock table reviews.reviews");
  const direct = addOn(first.url, "direct");
  let exitCode;
  try {
    await until("all requests wait", async () => (await waitingForLocks()) === clientCount + 1);
    exitCode = first.stop();
    await until("the port is closed", () =>
      healthOf(first.url).then(
        () => false,
        () => true,
      ),
    );
  } finally {
    await holder.query("commit");
    holder.release();
  }
  await Promise.all(clients);
  answers.push({ body: "direct", ...(await direct) });

  expect(await exitCode).toBe(0);
  expect(answers).toHaveLength(clientCount * perClient + 1);
  expect(answers).toEqual(answers.map(({ body }) => ({ body, data: { addReview: { body } } })));
  const rows = await rowsOf("select body from reviews.reviews where product_id = '3'");
  expect(rows.map(({ body }) => body).sort()).toEqual(answers.map(({ body }) => body).sort());
});

test.each([
  ["DATABASE_URL", { GATEWAY_SECRET }, /Set DATABASE_URL/],
  ["DATABASE_URL, even if NODE_ENV is unset", { NODE_ENV: "" }, /Set DATABASE_URL/],
  ["GATEWAY_SECRET", undefined, /gatewaySecret/],
])("in production a replica does not start without %s", async (_name, settings, message) => {
  const given = settings ?? { DATABASE_URL: sql.options.connectionString };
  const replica = launchReplica("accounts", { NODE_ENV: "production", ...given });
  cleanUps.push(() => replica.stop("SIGKILL"));
  expect(await replica.ended).toBe(1);
  expect(replica.output()).toMatch(message);
});
