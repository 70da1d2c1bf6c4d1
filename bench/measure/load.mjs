import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const connections = 10;
const maxLoadSeconds = 900;
let loads = 0;

const agent = new Agent({ keepAlive: true, timeout: 1000 });
const script = fileURLToPath(new URL("post.lua", import.meta.url));
const headersOf = ({ headers }) => ({ "content-type": "application/json", ...headers });

export async function send(url, workload) {
  const response = await new Promise((resolve, reject) => {
    request(url, { method: "POST", agent, headers: headersOf(workload) }, resolve)
      .on("error", reject)
      .end(JSON.stringify(workload.body));
  });
  return { headers: response.headers, body: JSON.parse(await text(response), workload.revive) };
}

export const post = async (url, workload) => (await send(url, workload)).body;

/** Fails unless the server gives exactly the workload's data, and refuses what it must. */
export async function checkReplies(peer, url, workload) {
  const reply = await post(url, workload);
  const shown = JSON.stringify(reply).slice(0, 400);
  assert.deepEqual(
    reply,
    { data: workload.data },
    `${peer} got "${workload.title}" wrong: ${shown}`,
  );
  for (const refused of workload.refused ?? []) {
    const { data, errors } = await post(url, refused);
    assert(errors?.length > 0 && !data, `${peer} did not refuse ${JSON.stringify(refused)}.`);
  }
}

export const applyLoad = (url, workload, seconds) => runWrk(url, workload, seconds).summary;

/** Gives a load that is paused. `finish()` fails if any of its requests did. */
export async function startLoad(url, workload) {
  const { wrk, summary } = runWrk(url, workload, maxLoadSeconds);
  await Promise.race([once(wrk.stdout, "data"), summary]);
  const [pause, resume] = ["SIGSTOP", "SIGCONT"].map((signal) => () => wrk.kill(signal));
  pause();
  function finish() {
    resume();
    // wrk ends only if the signal reaches its main thread, and any thread may take it.
    const timer = setInterval(() => wrk.kill("SIGINT"), 20);
    return summary.finally(() => clearInterval(timer));
  }
  return { pause, resume, finish };
}

function runWrk(url, workload, seconds) {
  const bodyFile = fileURLToPath(new URL(`../dist/body-${loads++}.json`, import.meta.url));
  writeFileSync(bodyFile, JSON.stringify(workload.body));
  const running = promisify(execFile)("wrk", [
    ...["--threads", "1", "--connections", String(connections), "--duration", `${seconds}s`],
    ...["--timeout", "30s", "--script", script, url],
    ...["--", bodyFile, ...Object.entries(headersOf(workload)).flat()],
  ]);
  return { wrk: running.child, summary: running.then(readSummary) };
}

function readSummary({ stdout }) {
  const summary = JSON.parse(stdout.trim().split("\n").at(-1));
  assert(summary.requests > 0 && summary.failures === 0, `Requests failed under load:\n${stdout}`);
  return summary;
}
