import { spawn } from "node:child_process";
import { once } from "node:events";

/** Runs `subgraft dev` by this command, until it serves. */
export async function startDev([command, ...args], cwd, env = process.env) {
  // In a group of its own, it can be interrupted as by Ctrl-C, whatever wraps it.
  const child = spawn(command, [...args, "--port", "0"], { cwd, env, detached: true });
  const closed = once(child, "close");
  let output = "";
  const url = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => {
        output += text;
        const found = /The gateway is at (\S+)\n/.exec(output);
        if (found) resolve(found[1]);
      });
    }
    closed.then(() => reject(new Error(`subgraft dev ended:\n${output}`)), reject);
  });
  async function stop() {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGINT");
    await closed;
  }
  return { url, stop };
}
