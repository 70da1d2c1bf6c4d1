import { setTimeout as sleep } from "node:timers/promises";
import { guardedUsers, products, stackFrame, tsconfig } from "../cli/modules";
import { createFolder, createProject, runCli } from "../cli/run-cli";
import { eventually, isRunning, remoteSubgraph, startDev } from "../cli/run-dev";

const reviews = `import { buildSubgraph, Key } from "subgraft";
import { Field, ID, Int, ObjectType, Query, Resolver } from "type-graphql";
import { stars } from "./stars.js";

@ObjectType()
@Key("id")
class Product {
  @Field(() => ID) id!: string;
  @Field(() => Int) get stars() { return stars; }
}

@Resolver()
class Reviews {
  @Query(() => String) reviewsPid() { return String(process.pid); }
}

export default buildSubgraph({ name: "reviews", resolvers: [Reviews], types: [Product] });
`;

const pids = "{ productsPid reviewsPid }";

test("serves the supergraph, follows edits good and bad, and leaves nothing behind", async () => {
  const cwd = createProject({
    "package.json": { type: "module" },
    "tsconfig.json": tsconfig(),
    "products.ts": products,
    "reviews.ts": reviews,
    "stars.ts": "export const stars = 1;",
    "supergraph.yaml": `subgraphs:
      products: { schema: { module: ./products.ts } }
      reviews: { schema: { module: ./reviews.ts } }`,
  });
  const dev = await startDev(cwd, [], { PORT: "0" }).ready();
  expect(dev.stderr).toMatch(/^Starting 2 subgraphs: products, reviews\n\w+ is ready/);

  const { query } = JSON.parse(/-d '(.*)'/.exec(dev.stdout)[1]);
  const table = { id: "1", name: "Table" };
  expect(await dev.ask(query)).toEqual({ data: { products: [{ ...table, stars: 1 }] } });
  const first = (await dev.ask(pids)).data;

  let editing = true;
  const replies = new Set();
  const traffic = (async () => {
    for (; editing; await sleep(20)) replies.add(JSON.stringify(await dev.ask(query)));
  })();

  dev.edit("stars.ts", "1", "2");
  await dev.answers(query, { products: [{ ...table, stars: 2 }] });
  const second = (await dev.ask(pids)).data;
  expect(second.productsPid).toBe(first.productsPid);
  await eventually(() => expect(isRunning(first.reviewsPid)).toBe(false));

  dev.edit("stars.ts", "2", "= 3");
  await dev.says(/\[reviews\] reviews\.ts failed to load:\n {2}stars\.ts:1 /);
  expect((await dev.ask(pids)).data).toEqual(second);

  dev.edit("reviews.ts", "@Field(() => Int)", "@Field() name!: string;\n  @Field(() => Int)");
  dev.edit("stars.ts", "= = 3", "= 3");
  await dev.says(/INVALID_FIELD_SHARING[^]*at products\.ts:10\n[^]*at reviews\.ts:9\n/);
  expect((await dev.ask(pids)).data).toEqual(second);

  dev.edit("reviews.ts", "name!: string", "verdict: string = 'good'");
  await dev.answers("{ products { stars verdict } }", {
    products: [{ stars: 3, verdict: "good" }],
  });
  await dev.says("No problems are left.");

  editing = false;
  await traffic;
  const good = [1, 2, 3].map((stars) =>
    JSON.stringify({ data: { products: [{ ...table, stars }] } }),
  );
  expect(good).toEqual(expect.arrayContaining([...replies]));
  expect(replies.size).toBeGreaterThan(1);

  const last = (await dev.ask(pids)).data;
  dev.child.kill("SIGINT");
  expect(await dev.closed).toBe(0);
  expect(Object.values(last).filter(isRunning)).toEqual([]);
  await expect(fetch(dev.url)).rejects.toMatchObject({ cause: { code: "ECONNREFUSED" } });
  expect(dev.stderr).not.toMatch(stackFrame);
}, 120_000);

test("waits for a remote subgraph, and keeps the last good supergraph when it breaks", async () => {
  const [early, late] = [await remoteSubgraph("a"), await remoteSubgraph("b")];
  await late.stop();
  const cwd = createFolder({
    "supergraph.yaml": `subgraphs:
      early: { schema: { subgraph_url: "${early.url}" } }
      late: { schema: { subgraph_url: "${late.url}" } }`,
  });
  const dev = startDev(cwd);
  await dev.says(`Waiting up to 60 s for late. Cannot reach ${late.url}: nothing is listening`);
  expect(dev.stdout).toBe("");
  await late.start();
  await dev.ready();
  expect(await dev.ask("{ a b }")).toEqual({ data: { a: "a", b: "b" } });

  late.fields.push("c");
  await dev.answers("{ c }", { c: "c" });

  late.fields.push("d", "a(required: Int!)");
  await dev.says(/Query\.a[^]*The gateway keeps the last good supergraph/);
  expect(await dev.ask("{ a c }")).toEqual({ data: { a: "a", c: "c" } });
  expect((await dev.ask("{ d }")).errors[0].message).toMatch(/Cannot query field "d"/);

  late.fields.pop();
  await dev.answers("{ d }", { d: "d" });
});

test("only its own modules get the run's secret, and their warnings are shown once", async () => {
  const remote = await remoteSubgraph("a");
  const cwd = createProject({
    "users.ts": `${guardedUsers} export const serverOptions = { gatewaySecret: "own" };`,
    "supergraph.yaml": `subgraphs:
      users: { schema: { module: ./users.ts } }
      remote: { schema: { subgraph_url: "${remote.url}" } }`,
  });
  const dev = await startDev(cwd).ready();
  expect(await dev.ask("{ a open }")).toEqual({ data: { a: "a", open: "one" } });
  expect(remote.headers.flatMap(Object.keys)).not.toContain("x-subgraft-dev");

  dev.edit("users.ts", '"one"', '"two"');
  await dev.answers("{ open }", { open: "two" });
  await dev.stop();
  expect(dev.stderr.match(/\[ENTITY_UNGUARDED\]/g)).toHaveLength(1);
});

test("gives up on a remote subgraph after the time that --wait allows", async () => {
  const gone = await remoteSubgraph("a");
  await gone.stop();
  const cwd = createFolder({
    "supergraph.yaml": `subgraphs: { gone: { schema: { subgraph_url: "${gone.url}" } } }`,
  });
  const { code, stderr } = await runCli(["dev", "--port", "0", "--wait", "1"], { cwd });
  expect(stderr).toMatch(/\[gone\] Cannot reach .* Waited 1 s\. Start the subgraph/);
  expect(code).toBe(2);
});

test("says that its port is in use", async () => {
  const { url } = await remoteSubgraph("a");
  const { port } = new URL(url);
  const cwd = createFolder({
    "supergraph.yaml": `subgraphs: { a: { schema: { subgraph_url: "${url}" } } }`,
  });
  const { code, stderr } = await runCli(["dev"], { cwd, env: { PORT: port } });
  expect(stderr).toMatch(
    new RegExp(`^Cannot serve the gateway: port ${port} is already in use.*\n$`),
  );
  expect(code).toBe(2);
});
