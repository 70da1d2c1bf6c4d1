import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setUpStatements } from "../tracker/table.mjs";
import { freePort, stop } from "./process.mjs";

const debianVersions = "/usr/lib/postgresql";
const signals = ["SIGINT", "SIGTERM"];

/** Runs `work(url)` on a fresh Postgres that holds the tracker, and deletes it afterwards. */
export async function withPostgres(work) {
  const tools = postgresFolder();
  if (!tools) {
    throw new Error(
      'The part database needs Postgres. Install it with "apt-get install postgresql" or ' +
        '"brew install postgresql".',
    );
  }
  const folder = mkdtempSync(join(tmpdir(), "subgraft-bench-postgres-"));
  const options = { cwd: folder, ...ownerOf(folder) };
  let server;
  // The table takes 200 MB, which an interrupted run should not leave behind.
  const quit = () => {
    server?.kill("SIGQUIT");
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    process.exit(130);
  };
  for (const signal of signals) process.once(signal, quit);
  try {
    const settings = ["-U", "bench", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"];
    execFileSync(join(tools, "initdb"), ["-D", folder, ...settings], options);
    const port = await freePort();
    // The table fits in the buffers, and nothing runs in the background.
    const flags = ["-h", "127.0.0.1", "-p", port, "-k", "", "-B", "400MB", "-c", "autovacuum=off"];
    server = spawn(join(tools, "postgres"), ["-D", folder, "-F", ...flags], options);
    await ready(server);
    const url = `postgres://bench@127.0.0.1:${port}/postgres`;
    const pool = (await import("../tracker/pool.mjs")).openPool(url);
    for (const statement of setUpStatements) await pool.query(statement);
    await pool.on("error", () => {}).end();
    return await work(url);
  } finally {
    for (const signal of signals) process.off(signal, quit);
    if (server) await stop(server, "SIGQUIT");
    rmSync(folder, { recursive: true });
  }
}

export function postgresVersion() {
  const tools = postgresFolder();
  return tools && /\d[\d.]*/.exec(execFileSync(join(tools, "postgres"), ["--version"]))[0];
}

function postgresFolder() {
  const versions = existsSync(debianVersions) ? readdirSync(debianVersions) : [];
  return [
    ...versions.sort((a, b) => b - a).map((version) => join(debianVersions, version, "bin")),
    ...process.env.PATH.split(delimiter),
  ].find((folder) => existsSync(join(folder, "postgres")));
}

/** Postgres does not run as root. */
function ownerOf(folder) {
  if (process.getuid() !== 0) return {};
  const [uid, gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"])));
  chownSync(folder, uid, gid);
  return { uid, gid };
}

async function ready(server) {
  let log = "";
  server.stderr.on("data", (text) => {
    if ((log += text).includes("ready to accept connections")) server.emit("ready");
  });
  await Promise.race([once(server, "ready"), once(server, "close")]);
  if (server.exitCode !== null) throw new Error(`Postgres did not start:\n${log}`);
}
