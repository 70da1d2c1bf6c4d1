import { fork } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";

/** Nothing else is passed on: an APOLLO_KEY would make servers report, and NODE_OPTIONS skew. */
export const environment = {
  NODE_ENV: "production",
  APOLLO_TELEMETRY_DISABLED: "true",
  DO_NOT_TRACK: "1",
};

/** Gives `work` a fresh process for each peer, as `{ ask }`, and ends them afterwards. */
export async function withProcesses(peers, work) {
  const children = [];
  try {
    const start = async (peer) => {
      const child = fork(new URL("subject.mjs", import.meta.url), [peer], {
        execArgv: ["--expose-gc"],
        env: environment,
        stdio: ["ignore", 2, 2, "ipc"],
      });
      children.push(child);
      await replyOf(child, peer);
      const ask = (command, argument) => {
        child.send({ command, argument }, () => {});
        return replyOf(child, peer);
      };
      return { ask };
    };
    return await work(await Promise.all(peers.map(start)));
  } finally {
    await Promise.all(children.map((child) => stop(child)));
  }
}

export async function stop(child, signal = "SIGKILL") {
  if (child.kill(signal)) await once(child, "exit");
}

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function replyOf(child, peer) {
  return new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`The process of ${peer} ended; its output is above.`));
    if (!child.connected) return fail();
    child.once("exit", fail);
    child.once("message", ({ value }) => {
      child.off("exit", fail);
      resolve(value);
    });
  });
}
