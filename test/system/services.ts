// Throw-away servers and store processes, on free ports of the loopback address.
import { execFileSync, spawn, type SpawnOptions } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Pool } from "pg";
import { createFolder, main } from "../cli/run-cli";

export const root = join(__dirname, "../..");

/**
 * For a program that cannot take port 0. Each Jest worker has a range of its own, below the ports
 * that the system hands out, so nothing takes the port before the program does.
 */
export async function freePort(): Promise<number> {
  const first = 20_000 + (Number(process.env.JEST_WORKER_ID) % 12) * 1000;
  for (let attempt = 1; ; attempt++) {
    const port = first + randomInt(1000);
    const server = createServer().listen(port, "127.0.0.1");
    try {
      await once(server, "listening");
      await once(server.close(), "close");
      return port;
    } catch (error) {
      if (attempt === 20) throw error;
    }
  }
}

export async function until<Value>(what: string, check: () => Value | Promise<Value>) {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(25)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`Gave up waiting until ${what}.`);
}

/** Starts a program. `printed(pattern)` waits for its output, and fails if it ends first. */
export function launch(command: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  let output = "";
  let isOver = false;
  for (const pipe of [child.stdout, child.stderr]) pipe.on("data", (text) => (output += text));
  child.on("error", (error) => (output += error.message));
  const ended = new Promise<number | null>((resolve) =>
    child.on("close", (code) => {
      isOver = true;
      resolve(code);
    }),
  );
  return {
    pid: child.pid,
    ended,
    output: () => output,
    printed: (pattern: RegExp) =>
      until(`${command} prints ${pattern}`, () => {
        const match = pattern.exec(output);
        if (!match && isOver) throw new Error(`${command} ended early:\n${output}`);
        return match;
      }),
    stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      return ended;
    },
  };
}

export type Program = ReturnType<typeof launch>;

export function postgresTool(name: string): string {
  const versions = "/usr/lib/postgresql";
  const newest = existsSync(versions) && Math.max(...readdirSync(versions).map(Number));
  const path = `${versions}/${newest}/bin/${name}`;
  if (existsSync(path)) return path;
  throw new Error(`These tests need ${name}. Install it with: apt-get install postgresql`);
}

export async function startPostgres() {
  const [initdb, postgres] = ["initdb", "postgres"].map(postgresTool);
  const folder = mkdtempSync(join(tmpdir(), "subgraft-postgres-"));
  const options: { cwd: string; uid?: number; gid?: number } = { cwd: folder };
  // PostgreSQL does not run as root.
  if (process.getuid?.() === 0) {
    const [uid, gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"])));
    chownSync(folder, uid, gid);
    Object.assign(options, { uid, gid });
  }
  const settings = ["-U", "store", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"];
  execFileSync(initdb, ["-D", folder, ...settings], options);
  const port = await freePort();
  const server = launch(
    postgres,
    ["-D", folder, "-h", "127.0.0.1", "-p", `${port}`, "-k", "", "-F"],
    options,
  );
  await server.printed(/ready to accept connections/);
  return {
    url: `postgres://store@127.0.0.1:${port}/postgres`,
    pid: server.pid,
    async stop() {
      await server.stop("SIGINT");
      rmSync(folder, { recursive: true });
    },
  };
}

/** `end()` does not wait for the sockets, so a server that stops right after may still write to them. */
export const openPool = (connectionString, options = {}) =>
  new Pool({ connectionString, ...options }).on("error", () => {});

export async function startRedis(port?: number) {
  port ??= await freePort();
  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""];
  const server = launch("redis-server", args, { cwd: tmpdir() });
  await server.printed(/Ready to accept connections/);
  return { url: `redis://127.0.0.1:${port}`, port, stop: server.stop };
}

/** This process's environment, without the settings that would lead the store elsewhere. */
export function storeEnvironment(settings: Record<string, string>) {
  const { DATABASE_URL, REDIS_URL, GATEWAY_SECRET, STORE_DATA, ...others } = process.env;
  return { ...others, HOST: "127.0.0.1", PORT: "0", ...settings };
}

/**
 * Builds an entry once in a run, into a folder from which no node_modules can be reached. Two suites
 * that ask at the same moment both build it.
 */
function bundleOf(entry: string): string {
  const run = (process.env.SUBGRAFT_TEST_RUN ??= createFolder());
  const folder = join(run, `bundle-${entry.replace(/\W/g, "-")}`);
  if (!existsSync(folder)) {
    const own = mkdtempSync(`${folder}-`);
    const args = [main, "build", entry, "--out", join(own, "main.cjs")];
    execFileSync(process.execPath, args, { cwd: root, env: storeEnvironment({}), stdio: "pipe" });
    try {
      renameSync(own, folder);
    } catch (error) {
      if (!existsSync(folder)) throw error;
    }
  }
  return join(folder, "main.cjs");
}

/** Runs an entry, given from the repository's root, as the store runs in production. */
export function launchBundle(entry: string, settings: Record<string, string>): Program {
  const bundle = bundleOf(entry);
  const env = { ...storeEnvironment(settings), NODE_PATH: "" };
  return launch(process.execPath, [bundle], { cwd: dirname(bundle), env });
}

export function launchReplica(name: string, settings: Record<string, string>): Program {
  return launchBundle(`samples/store/${name}/main.ts`, settings);
}
