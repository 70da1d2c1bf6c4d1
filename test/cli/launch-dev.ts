import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { eventually } from "./eventually";
import { main, node } from "./run-cli";

const hasGroups = process.platform !== "win32";

/** Runs `subgraft dev` in the folder, or a `command` that wraps it. The caller stops it. */
export function launchDev(
  cwd,
  { command = [node, main, "dev"], args = ["--port", "0"], env = process.env } = {},
) {
  const [program, ...words] = [...command, ...args];
  // In a group of its own, it can be interrupted as by Ctrl-C, whatever wraps it.
  const child = spawn(program, words, { cwd, env, detached: hasGroups });
  const closed = once(child, "close").then(([code]) => code);
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const dev = {
    child,
    closed,
    stdout: "",
    stderr: "",
    url: "",
    async ready(timeoutMs?: number) {
      try {
        await eventually(() => {
          if (isRunning()) expect(dev.stdout + dev.stderr).toContain("curl ");
        }, timeoutMs);
      } catch (error) {
        await dev.stop("SIGKILL");
        throw error;
      }
      if (!isRunning()) throw new Error(`dev has ended:\n${dev.stderr}`);
      dev.url = /^The gateway is at (\S+)$/m.exec(dev.stdout)[1];
      return dev;
    },
    stop(signal = "SIGINT") {
      // Windows has no groups, and ends a process at once for any signal.
      if (isRunning()) process.kill(hasGroups ? -child.pid : child.pid, signal);
      return closed;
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
    answers: (query, data, headers = {}) =>
      eventually(async () => expect(await dev.ask(query, headers)).toEqual({ data })),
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
