import { spawn } from "node:child_process";
import { existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { answering, stackFrame, tsconfig } from "../cli/modules";
import { createProject, node, repository, runCli, writeFiles } from "../cli/run-cli";
import { eventually, isRunning, remoteSubgraph, startDev } from "../cli/run-dev";
import { connect } from "../server/clients";

const config = "subgraphs:\n  answers: { schema: { module: ./main.ts } }\n";

const project = (main, files = {}) =>
  createProject({
    "tsconfig.json": tsconfig(),
    "supergraph.yaml": config,
    "main.ts": main,
    ...files,
  });

/** A module whose query `answer` runs this body, with `context` and `fs` at hand. */
const running = (body, more = "") => `
import fs from "node:fs";
import { buildSubgraph } from "subgraft";
import { Ctx, Query, Resolver } from "type-graphql";
@Resolver()
class Answers {
  @Query(() => String) ping() { return "pong"; }
  @Query(() => String) async answer(@Ctx() context) { ${body} }
}
export default buildSubgraph({ name: "answers", resolvers: [Answers] });
${more}`;

const answerOf = async (dev, headers?) => (await dev.ask("{ answer }", headers)).data?.answer;

test("a request in flight is answered by the process that it began in", async () => {
  const cwd = project(
    running(`fs.writeFileSync("began", "");
      while (!fs.existsSync("go")) await new Promise((resolve) => setTimeout(resolve, 20));
      return "old";`),
  );
  const dev = await startDev(cwd).ready();
  const inFlight = answerOf(dev);
  await eventually(() => expect(existsSync(join(cwd, "began"))).toBe(true));

  dev.edit("main.ts", '"pong"', '"new"');
  dev.edit("main.ts", '"old"', '"new"');
  await dev.answers("{ ping }", { ping: "new" });
  writeFiles(cwd, { go: "" });
  expect(await inFlight).toBe("old");
});

test("a module's serverOptions hold behind the gateway, its secret included", async () => {
  const cwd = project(
    running(
      "return `${context.user} ${context.host}`;",
      `export const serverOptions = { port: 1, path: "/api", gatewaySecret: "one",
        gatewaySecretHeader: "x-own", context: ({ req }) => ({ user: req.headers["x-user"], host: req.headers.host }) };`,
    ),
  );
  const dev = await startDev(cwd, ["--port", "0", "--forward-header", "x-user"]).ready();
  const [user, host] = (await answerOf(dev, { "x-user": "ada" })).split(" ");
  expect(user).toBe("ada");
  const direct = await fetch(`http://${host}/api`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: '{ "query": "{ ping }" }',
  });
  expect([401, 403]).toContain(direct.status);

  dev.edit("main.ts", '"one"', '"two"');
  await dev.says("Serving the new answers");
  expect(await dev.ask("{ ping }")).toEqual({ data: { ping: "pong" } });

  dev.edit("main.ts", "port: 1", "contxt: 1");
  await dev.says(/"contxt".*Did you mean "context"/);
});

test("a subscription reaches a guarded subgraph, and goes on with the new code", async () => {
  const main = answering("1", 'export const serverOptions = { gatewaySecret: "one" };')
    .replace("{ Query,", "{ Query, Root, Subscription,")
    .replace(
      "class Answers {",
      `class Answers {
        @Subscription(() => String, { subscribe: async function* () { yield "old"; await new Promise(() => {}); } })
        word(@Root() word) { return word; }`,
    );
  const dev = await startDev(project(main)).ready();
  const client = connect(dev.url, { retryAttempts: 10, retryWait: async () => {} });
  const events = client.iterate({ query: "subscription { word }" });
  expect((await events.next()).value).toEqual({ data: { word: "old" } });
  dev.edit("main.ts", '"old"', '"new"');
  expect((await events.next()).value).toEqual({ data: { word: "new" } });
});

test.each(["module", "commonjs"])(
  "sees every kind of edit in a %s project",
  async (type) => {
    const cwd = project(answering("word", 'import { word } from "@word";'), {
      "package.json": { type },
      "tsconfig.json": { extends: "./base.json" },
      "base.json": tsconfig({ paths: { "@word": ["./a.ts"] } }),
      "a.ts": 'export const word = "first";',
    });
    const dev = await startDev(cwd).ready();
    const shows = (answer) => dev.answers("{ answer }", { answer });

    writeFiles(cwd, { "a.ts~": 'export const word = "renamed";' });
    renameSync(join(cwd, "a.ts~"), join(cwd, "a.ts"));
    await shows("renamed");

    dev.edit("base.json", "./a.ts", "./new/b.ts");
    await dev.says(/Cannot find (module|package) '@word'/);
    writeFiles(cwd, {
      "data.json": { word: "json" },
      "new/b.ts": 'import data from "../data.json"; export const { word } = data;',
    });
    await shows("json");
    dev.edit("data.json", '"json"', '"edited"');
    await shows("edited");

    const main = readFileSync(join(cwd, "main.ts"), "utf8");
    rmSync(join(cwd, "main.ts"));
    await dev.says("Cannot load main.ts: there is no such file.");
    writeFiles(cwd, { "main.ts": `console.log("spinning"); for (;;);` });
    await dev.says("[answers] spinning");
    writeFiles(cwd, { "main.ts": main.replace("return word", 'return "back"') });
    await shows("back");
  },
  120_000,
);

test("follows the config and SDL files, and keeps the subgraphs that did not change", async () => {
  const remote = await remoteSubgraph("a", "b");
  const cwd = project(running("return String(process.pid);"), {
    "remote.graphql": "type Query { a: String }",
  });
  const dev = await startDev(cwd).ready();
  const answer = await answerOf(dev);

  const entry = `  remote: { routing_url: "${remote.url}", schema: { file: remote.graphql } }\n`;
  writeFiles(cwd, { "supergraph.yaml": config + entry });
  await dev.answers("{ a answer }", { a: "a", answer });
  dev.edit("remote.graphql", "a: String", "b: String");
  await dev.answers("{ b answer }", { b: "b", answer });

  dev.edit("supergraph.yaml", "routing_url", "routingurl");
  await dev.says('There is no key "routingurl". Did you mean "routing_url"?');
  expect(await dev.ask("{ b }")).toEqual({ data: { b: "b" } });

  writeFiles(cwd, { "supergraph.yaml": `subgraphs:\n${entry}` });
  await eventually(() => expect(isRunning(answer)).toBe(false));
  expect((await dev.ask("{ answer }")).errors[0].message).toMatch(/Cannot query field "answer"/);
});

test("says when a remote subgraph goes away, and when it is back", async () => {
  const remote = await remoteSubgraph("a");
  const cwd = project("", {
    "supergraph.yaml": `subgraphs: { far: { schema: { subgraph_url: "${remote.url}" } } }`,
  });
  const dev = await startDev(cwd).ready();
  await remote.stop();
  await dev.says("[far] Cannot reach");
  await remote.start();
  await dev.says("No problems are left.");
  expect(await dev.ask("{ a }")).toEqual({ data: { a: "a" } });
});

test("restarts a subgraph that crashes, and says where it did", async () => {
  const cwd = project(
    running('setTimeout(() => { throw new Error("boom"); }, 50); return String(process.pid);'),
  );
  const dev = await startDev(cwd).ready();
  const pid = await answerOf(dev);
  await dev.says(/\[answers\] main\.ts crashed:\n {2}Error: boom\n {2}main\.ts:8 /);
  await eventually(() => expect(isRunning(pid)).toBe(false));
  await dev.answers("{ ping }", { ping: "pong" });
});

test("stops restarting a subgraph that keeps crashing, until it is edited", async () => {
  const cwd = project(
    running("", 'setInterval(() => fs.existsSync("crash") && process.exit(3), 1000);'),
  );
  const dev = await startDev(cwd).ready();
  writeFiles(cwd, { crash: "" });
  await dev.says(/exited with code 3[^]*answers keeps crashing/);
  dev.edit("main.ts", '"crash"', '"never"');
  await dev.answers("{ ping }", { ping: "pong" });
});

test("hands over a port that the module takes as it loads", async () => {
  const spare = await remoteSubgraph("a");
  await spare.stop();
  const listen = `await new Promise((resolve, reject) => require("node:net").createServer()
    .on("error", reject).listen(${new URL(spare.url).port}, "127.0.0.1", resolve));`;
  const cwd = project(running("", `const require = process.getBuiltinModule;\n${listen}`));
  const dev = await startDev(cwd).ready();
  dev.edit("main.ts", '"pong"', '"again"');
  await dev.answers("{ ping }", { ping: "again" });
  expect(dev.stderr).toContain("needs a port or lock that its old process holds");
});

test.each([
  ["SIGINT", ""],
  ["SIGTERM", ""],
  ["SIGHUP", ""],
  ["SIGKILL", ""],
  ["SIGKILL", "for (;;);"],
])("after %s, no process is left %s", async (signal, onSigterm) => {
  const cwd = project(
    running(
      "return `${process.pid} ${helper.pid}`;",
      `import { spawn } from "node:child_process";
       const helper = spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
       process.on("SIGTERM", () => { fs.writeFileSync("closed", ""); ${onSigterm} process.exit(); });`,
    ),
  );
  const dev = await startDev(cwd).ready();
  const pids = (await answerOf(dev)).split(" ");
  const { pid } = dev.child;
  if (process.platform === "linux") {
    pids.push(...readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim().split(" "));
  }
  expect(pids.every(isRunning)).toBe(true);

  dev.child.kill(signal);
  expect(await dev.closed).toBe(signal === "SIGKILL" ? null : 0);
  await eventually(() => expect(pids.filter(isRunning)).toEqual([]));
  expect(existsSync(join(cwd, "closed"))).toBe(true);
});

test("a module's process ends if its command and its folder go while it starts", async () => {
  const cwd = createProject();
  // The last argument names a command that is not its parent, as after that was killed.
  const host = spawn(node, [join(repository, "dist/module-host/host-main.mjs"), "0"], {
    cwd,
    detached: true,
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  rmSync(cwd, { recursive: true });
  try {
    await eventually(() => expect(isRunning(host.pid)).toBe(false));
  } finally {
    host.kill("SIGKILL");
  }
});

test("Ctrl-C ends a start that is stuck", async () => {
  const dev = startDev(project("console.log(`pid ${process.pid}`); for (;;);"));
  await dev.says(/pid \d+/);
  dev.child.kill("SIGINT");
  expect(await dev.closed).toBe(0);
  expect(isRunning(/pid (\d+)/.exec(dev.stderr)[1])).toBe(false);
});

test("suggests a query that works, not one that is refused", async () => {
  const main = running('return "yes";').replace('return "pong"', 'throw new Error("Log in")');
  const dev = await startDev(project(main)).ready();
  expect(dev.stdout).toContain(`-d '{"query":"{ answer }"}'`);
});

test.each([
  ["a module fails", { "main.ts": 'throw new Error("no");' }, [], 1, /main\.ts failed to load/],
  [
    "the subgraphs do not compose",
    { "supergraph.yaml": `${config}  twin: { schema: { module: ./main.ts } }` },
    [],
    1,
    /INVALID_FIELD_SHARING/,
  ],
  [
    "an SDL subgraph has no HTTP URL",
    {
      "supergraph.yaml":
        "subgraphs: { a: { routing_url: ws://127.0.0.1:1, schema: { sdl: 'type Query { a: ID }' } } }",
    },
    [],
    2,
    /"a" needs a routing_url/,
  ],
  ["--wait is no number", {}, ["--wait", "soon"], 2, /--wait must be a whole number/],
  ["--origin is no origin", {}, ["--origin", "*"], 2, /option --origin must be/],
])("does not start if %s", async (_, files, args, exitCode, message) => {
  const cwd = project(answering("1"), files);
  const { code, stdout, stderr } = await runCli(["dev", "--port", "0", ...args], { cwd });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(stackFrame);
  expect({ code, stdout }).toEqual({ code: exitCode, stdout: "" });
});
