import { fork } from "node:child_process";
import { once } from "node:events";

/** Gives `work` a fresh process for each peer, as `{ peer, ask }`, and ends them afterwards. */
export async function withProcesses(peers, work) {
  const children = [];
  try {
    const subjects = [];
    for (const peer of peers) {
      const child = fork(new URL("subject.mjs", import.meta.url), [peer], {
        execArgv: ["--expose-gc"],
        // Nothing else is passed on: an APOLLO_KEY would make servers report, and NODE_OPTIONS skew.
        env: { NODE_ENV: "production" },
        stdio: ["ignore", 2, 2, "ipc"],
      });
      children.push(child);
      await replyOf(child, peer);
      const ask = (command, argument) => {
        child.send({ command, argument }, () => {});
        return replyOf(child, peer);
      };
      subjects.push({ peer, ask });
    }
    return await work(subjects);
  } finally {
    const running = children.filter((child) => child.kill("SIGKILL"));
    await Promise.all(running.map((child) => once(child, "exit")));
  }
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
