import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const connections = 10;

const agent = new Agent({ keepAlive: true, timeout: 1000 });
const script = fileURLToPath(new URL("post.lua", import.meta.url));
const bodyFile = fileURLToPath(new URL("../dist/body.json", import.meta.url));
const headersOf = ({ headers }) => ({ "content-type": "application/json", ...headers });

export async function send(url, workload) {
  const response = await new Promise((resolve, reject) => {
    request(url, { method: "POST", agent, headers: headersOf(workload) }, resolve)
      .on("error", reject)
      .end(JSON.stringify(workload.body));
  });
  return { headers: response.headers, body: await json(response) };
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

export const applyLoad = (url, workload, seconds) => startLoad(url, workload, seconds).summary;

/** Gives wrk's process, and a promise of its summary. */
export function startLoad(url, workload, seconds) {
  // Renamed into place, since another wrk may be reading it.
  writeFileSync(`${bodyFile}.new`, JSON.stringify(workload.body));
  renameSync(`${bodyFile}.new`, bodyFile);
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
