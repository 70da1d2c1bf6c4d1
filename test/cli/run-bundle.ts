import { spawn } from "node:child_process";
import { once } from "node:events";

/** Runs a file until it has printed its URL and answered the queries. */
export async function askBundle(cwd, file, queries, node = process.execPath) {
  const child = spawn(node, [file], { cwd, env: { PORT: "0" } });
  const closed = once(child, "close");
  try {
    const url = await new Promise((resolve, reject) => {
      let printed = "";
      child.stderr.on("data", (text) => (printed += text));
      child.stdout.on("data", (text) => {
        const found = /(http:\S+)\n/.exec((printed += text));
        if (found) resolve(found[1]);
      });
      closed.then((code) => reject(new Error(`It ended with ${code}: ${printed}`)));
    });
    const headers = { "content-type": "application/json" };
    const ask = (query) => fetch(url, { method: "POST", headers, body: JSON.stringify({ query }) });
    return await Promise.all(queries.map(async (q) => JSON.parse(await (await ask(q)).text())));
  } finally {
    child.kill();
    await closed;
  }
}
