// Starts strained-process.ts with a small heap, and has the clients that misbehave.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import WebSocket from "ws";
import { repository } from "../cli/run-cli";
import { post } from "../server/clients";

const entry = join(__dirname, "strained-process.ts");

/** The program on the built package, which starts sooner than the sources would under tsx. */
const compiled = transformSync(readFileSync(entry, "utf8").replaceAll('"../../src', '"./dist'), {
  loader: "ts",
  format: "cjs",
  supported: { "dynamic-import": false },
}).code;
const node = [process.execPath, "--max-old-space-size=256", "--eval", compiled];

export async function startProcess(args, [command, ...flags] = node) {
  const child = spawn(command, [...flags, entry, ...args], {
    cwd: repository,
    env: { ...process.env, NODE_ENV: "production", DO_NOT_TRACK: "1" },
  });
  const server = {
    child,
    url: "",
    log: "",
    exit: once(child, "exit"),
    kill: () => child.kill("SIGKILL"),
  };
  child.stderr.on("data", (text) => (server.log += text));
  const [printed] = await Promise.race([once(child.stdout, "data"), server.exit]);
  if (child.exitCode !== null) throw new Error(server.log);
  server.url = String(printed).trim();
  return server;
}

export async function expectAlive(server) {
  const reply = await post(server.url, '{ echo(text: "up") }').catch(
    () => /FATAL.*/.exec(server.log)?.[0] ?? server.log,
  );
  expect(reply.body ?? reply).toEqual({ data: { echo: "up" } });
}

export const range = (length) => Array.from({ length }, (_, index) => index);
export const fields = (name, count) =>
  range(count)
    .map((n) => name + n)
    .join(" ");
export const aliases = (field, count) =>
  range(count)
    .map((n) => `a${n}: ${field}`)
    .join(" ");

export const nested = (field, depth, leaves = "id") =>
  `{ users ${`{ ${field} `.repeat(depth)}{ ${leaves} ${"}".repeat(depth + 2)}`;

export const entities = (count, selection) => ({
  query: `query ($r: [_Any!]!) { _entities(representations: $r) { ... on User { ${selection} } } }`,
  variables: { r: range(count).map((id) => ({ __typename: "User", id: String(id) })) },
});

/** Subscribes on a bare socket, which `pause()` stops reading. */
export async function subscribeRaw(url, query) {
  const socket = new WebSocket(url.replace("http", "ws"), "graphql-transport-ws");
  const messages = [];
  socket.on("error", () => {});
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "connection_init" }));
  await Promise.race([once(socket, "message"), once(socket, "close")]);
  socket.on("message", (message) => messages.push(JSON.parse(message)));
  socket.send(JSON.stringify({ type: "subscribe", id: "1", payload: { query } }));
  return { socket, messages };
}

/** Stops reading, but goes on sending pongs: the server drops a socket that gives none for 12 s. */
export function stall(socket) {
  socket.pause();
  const timer = setInterval(() => socket.pong(), 1000).unref();
  socket.once("close", () => clearInterval(timer));
}

export async function until(condition) {
  const deadline = Date.now() + 120_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Still false after 120 s: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
