import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildSchema, graphql } from "graphql";
import { text } from "node:stream/consumers";
import { main, node } from "./run-cli";

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** Tries the assertion until it holds, and fails as it does if it never has. */
export async function eventually(assertion) {
  for (const deadline = Date.now() + 45_000; ; await sleep(25)) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export function isRunning(pid) {
  try {
    // A container's first process may leave an orphan that has ended as a zombie.
    if (process.platform === "linux")
      return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
    return process.kill(Number(pid), 0);
  } catch {
    return false;
  }
}

/** Starts `subgraft dev` in the folder. It is stopped after the test. */
export function startDev(cwd, args = ["--port", "0"], env = {}) {
  const child = spawn(node, [main, "dev", ...args], { cwd, env: { ...process.env, ...env } });
  const closed = once(child, "close").then(([code]) => code);
  cleanUps.push(() => (child.kill("SIGKILL"), closed));
  const dev = {
    child,
    closed,
    stdout: "",
    stderr: "",
    url: "",
    async ready() {
      await eventually(() => {
        if (child.exitCode === null) expect(dev.stdout + dev.stderr).toContain("curl ");
      });
      if (child.exitCode !== null) throw new Error(`dev has ended:\n${dev.stderr}`);
      dev.url = /^The gateway is at (\S+)$/m.exec(dev.stdout)[1];
      return dev;
    },
    says: (pattern) => eventually(() => expect(dev.stderr).toMatch(pattern)),
    async ask(query, headers = {}) {
      const response = await fetch(dev.url, {
        method: "POST",
        headers: { "content-type": "application/json", ...headers },
        body: JSON.stringify({ query }),
      });
      return response.json();
    },
    answers: (query, data) =>
      eventually(async () => expect(await dev.ask(query)).toEqual({ data })),
    edit(file, from, to) {
      const before = readFileSync(join(cwd, file), "utf8");
      expect(before).toContain(from);
      writeFileSync(join(cwd, file), before.replace(from, to));
    },
  };
  child.stdout.setEncoding("utf8").on("data", (more) => (dev.stdout += more));
  child.stderr.setEncoding("utf8").on("data", (more) => (dev.stderr += more));
  return dev;
}

/** A subgraph that subgraft did not make. Its fields answer with their own names. */
export async function remoteSubgraph(...fields) {
  const remote = {
    fields,
    headers: [],
    url: "",
    start: () => once(server.listen(port, "127.0.0.1"), "listening"),
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
  const server = createServer(async (req, res) => {
    remote.headers.push(req.headers);
    const sdl = `type Query { ${remote.fields.map((field) => `${field}: String`).join(" ")} }`;
    const service = "type Service { sdl: String } extend type Query { _service: Service }";
    const names = Object.fromEntries(remote.fields.map((field) => [field, field]));
    const result = await graphql({
      schema: buildSchema(`${sdl} ${service}`),
      source: JSON.parse(await text(req)).query,
      rootValue: { ...names, _service: { sdl } },
    });
    res.setHeader("content-type", "application/json").end(JSON.stringify(result));
  });
  let port = 0;
  await remote.start();
  port = server.address().port;
  remote.url = `http://127.0.0.1:${port}/graphql`;
  cleanUps.push(remote.stop);
  return remote;
}
