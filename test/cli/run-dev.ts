import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { buildSchema, graphql } from "graphql";
import { cleanUpAll } from "./clean-up";
import { launchDev } from "./launch-dev";

export { eventually } from "./eventually";

const cleanUps = [];
afterEach(() => cleanUpAll(cleanUps));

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

/** Starts `subgraft dev` in the folder. It is killed after the test. */
export function startDev(cwd, args = ["--port", "0"], env = {}) {
  const dev = launchDev(cwd, { args, env: { ...process.env, ...env } });
  cleanUps.push(() => dev.stop("SIGKILL"));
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
