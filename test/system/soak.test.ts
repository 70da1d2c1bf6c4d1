// Good, oversized, failing and abandoned requests beside stalled subscribers, on heaps of 256 MB.
// After a change to the limits, run it for long: SOAK_SECONDS=300.
import { setTimeout as sleep } from "node:timers/promises";
import { Dice } from "../execution/dice";
import { afterTest, post } from "../server/clients";
import {
  aliases,
  entities,
  expectAlive,
  fields,
  nested,
  range,
  startProcess,
  subscribeRaw,
  until,
} from "./straining";

const seconds = Number(process.env.SOAK_SECONDS ?? 15);
const maxRounds = 5000;
const heavy = {
  query: "query ($t: String) { wait(ms: 500, text: $t) }",
  variables: { t: "x".repeat(2e6) },
};

async function start(args) {
  const server = await startProcess(args);
  afterTest(server.kill);
  return server;
}

/** Whether a reply is a 503, or the gateway's report of a subgraph's. */
const wasShed = ({ status, body }) =>
  status === 503 ||
  !!body.errors?.every(({ extensions }) => extensions.code === "SERVICE_UNAVAILABLE");

async function soak(url, { leaf, expectedLeaf }) {
  const deadline = Date.now() + seconds * 1000;
  const counts = { good: 0, oversized: 0, failing: 0, abandoned: 0, stalled: 0 };
  const stalled = [];
  afterTest(() => stalled.forEach((socket) => socket.terminate()));

  async function ask(kind, payload, check) {
    const reply = await post(url, payload);
    if (wasShed(reply)) return;
    check(reply.body);
    counts[kind]++;
  }

  const clients = {
    async good(dice) {
      const count = dice.pick([1, 30, 2000]);
      const many = range(count).map((id) => ({ later0: `${id}.0`, [leaf]: expectedLeaf(id) }));
      await ask("good", `{ many(count: ${count}) { later0 ${leaf} } }`, (body) =>
        expect(body).toEqual({ data: { many } }),
      );
    },
    async oversized(dice) {
      const payload = dice.pick([
        nested("friends", 6),
        nested("laterFriends", 6),
        `{ many(count: 25000) { ${aliases("id", 100)} } }`,
        entities(150_000, "id"),
      ]);
      await ask("oversized", payload, ({ errors }) =>
        expect(errors[0].extensions.code).toBe("LIMIT_EXCEEDED"),
      );
    },
    async failing(dice) {
      const query = `{ many(count: 2000) { ${dice.pick(["crash", fields("refused", 3)])} } }`;
      await ask("failing", query, ({ errors }) => expect(errors).toHaveLength(1001));
    },
    async abandoned(dice) {
      const payload = dice.pick([heavy, "{ many(count: 10000) { slow } }"]);
      const abandon = () =>
        post(url, payload, {}, { signal: AbortSignal.timeout(dice.below(300)) }).catch(() => {});
      await Promise.all(range(8).map(abandon));
      counts.abandoned += 8;
    },
    async stalled() {
      if (stalled.length >= 20) stalled.shift().terminate();
      const { socket } = await subscribeRaw(url, "subscription { news }");
      socket.pause();
      stalled.push(socket);
      await ask("stalled", "mutation { publish(count: 500) }", ({ errors }) =>
        expect(errors).toBeUndefined(),
      );
    },
  };

  // On a busy machine, it may take longer until one request of each kind has been let in.
  let hasEnded = false;
  const isOver = () => hasEnded || (Date.now() > deadline && !Object.values(counts).includes(0));
  const loops = [...Object.keys(clients), "good", "good"].map(async (kind, index) => {
    const dice = new Dice(`${kind} ${index}`);
    for (let round = 0; round < maxRounds && !isOver(); round++) {
      await clients[kind](dice);
      await sleep(kind === "good" ? 10 : 200);
    }
  });
  afterTest(() => (hasEnded = true));
  await Promise.all(loops);
  expect(Object.entries(counts).filter(([, count]) => count === 0)).toEqual([]);

  // All the room comes back: a request that needs most of it is served.
  stalled.forEach((socket) => socket.terminate());
  await until(async () => !wasShed(await post(url, heavy)));
  const large = `{ many(count: 20000) { ${fields("later", 5)} } }`;
  await until(async () => (await post(url, large)).body.data?.many.length === 20_000);
}

jest.setTimeout(seconds * 1000 + 300_000);

test("a subgraph stays up, and answers each good request rightly or with 503", async () => {
  const people = await start(["people"]);
  await soak(people.url, { leaf: "id", expectedLeaf: String });
  await expectAlive(people);
});

test("so do a gateway and its subgraphs", async () => {
  const [people, scores] = await Promise.all([start(["people"]), start(["scores"])]);
  const gateway = await start(["gateway", people.url, scores.url]);
  await soak(gateway.url, { leaf: "score", expectedLeaf: (id) => String(id).length });
  await expectAlive(gateway);
  await expectAlive(people);
});
