// A store replica in production, with a small heap, when its clients or its database stall.
import { once } from "node:events";
import { Client } from "pg";
import WebSocket from "ws";
import { cleanUpAll } from "../cli/clean-up";
import { post } from "../store/post";
import { launchBundle, startPostgres, startRedis, until } from "./services";
import { stall } from "./straining";

jest.setTimeout(300_000);

const secret = { "x-gateway-secret": "only for this test" };
const cleanUps = [];
let postgres;

beforeAll(async () => void (postgres = await startPostgres()));
afterEach(() => cleanUpAll(cleanUps));
afterAll(() => postgres?.stop());

async function startReplica(settings = {}) {
  const replica = launchBundle("test/system/publishing-replica.ts", {
    NODE_ENV: "production",
    NODE_OPTIONS: "--max-old-space-size=256",
    GATEWAY_SECRET: secret["x-gateway-secret"],
    DATABASE_URL: postgres.url,
    ...settings,
  });
  cleanUps.push(() => replica.stop("SIGKILL"));
  return { ...replica, url: (await replica.printed(/Serving at (\S+)/))[1] };
}

const addReview = (url) =>
  post(
    url,
    'mutation { addReview(input: { productId: "3", authorId: "2", rating: 4, body: "probe" }) { body } }',
    {},
    secret,
  );

/** Resolves once an event has shown that the subscription is open. */
async function subscribe(url) {
  const socket = new WebSocket(url.replace("http", "ws"), "graphql-transport-ws", {
    headers: secret,
  });
  cleanUps.push(() => socket.terminate());
  const send = (message) => socket.send(JSON.stringify(message));
  const subscriber = { socket, isOpen: false, ids: [], errors: [] };
  socket.on("message", (text) => {
    const { type, payload } = JSON.parse(text);
    const review = payload?.data?.reviewAdded;
    if (type === "connection_ack") {
      send({
        id: "1",
        type: "subscribe",
        payload: { query: "subscription { reviewAdded { id body } }" },
      });
    } else if (type === "ping") send({ type: "pong" });
    else if (review?.body === "probe") subscriber.isOpen = true;
    else if (review) subscriber.ids.push(Number(review.id));
    else subscriber.errors.push(...(type === "error" ? payload : (payload?.errors ?? [])));
  });
  await once(socket, "open");
  send({ type: "connection_init" });
  await until("an event arrives", async () => {
    expect(await addReview(url)).not.toHaveProperty("errors");
    expect([socket.readyState, subscriber.errors]).toEqual([WebSocket.OPEN, []]);
    return subscriber.isOpen;
  });
  return subscriber;
}

test.each(["without", "with"])(
  "%s Redis, bursts reach a subscriber while another that stopped reading is ended",
  async (mode) => {
    const redis = mode === "with" ? await startRedis() : undefined;
    if (redis) cleanUps.push(redis.stop);
    const replica = await startReplica(redis && { REDIS_URL: redis.url });
    const [reading, stalled] = [await subscribe(replica.url), await subscribe(replica.url)];
    stall(stalled.socket);

    const total = 16 * 1_100;
    for (let sent = 1_100; sent <= total; sent += 1_100) {
      process.kill(replica.pid, "SIGUSR2");
      await until("the burst arrives", () => reading.ids.length >= sent || reading.errors.length);
      expect(reading.errors).toEqual([]);
    }
    expect(reading.ids).toEqual(Array.from({ length: total }, (_, id) => id));

    stalled.socket.resume();
    await until("the stalled subscriber is told", () => stalled.errors.length);
    expect(stalled.errors).toMatchObject([{ extensions: { code: "LIMIT_EXCEEDED" } }]);
    expect(await addReview(replica.url)).toEqual({ data: { addReview: { body: "probe" } } });
    expect(await replica.stop()).toBe(0);
  },
);

test("a replica ends after SIGTERM while Postgres is paused", async () => {
  const replica = await startReplica();
  const sql = new Client({ connectionString: postgres.url });
  await sql.connect();
  const { rows } = await sql.query(
    "select pid from pg_stat_activity where backend_type = 'client backend' and pid <> pg_backend_pid()",
  );
  await sql.end();
  for (const pid of [postgres.pid, ...rows.map((row) => row.pid)]) {
    process.kill(pid, "SIGSTOP");
    cleanUps.push(() => process.kill(pid, "SIGCONT"));
  }

  // The check's statement keeps a connection for as long as Postgres does not answer it.
  expect((await fetch(new URL("/health", replica.url))).status).toBe(503);
  let exitCode;
  void replica.stop().then((code) => (exitCode = code));
  await until("the replica ends", () => exitCode !== undefined);
  expect(replica.output()).toContain("Connections were still open after 3000 ms");
  expect(exitCode).toBe(1);
});
