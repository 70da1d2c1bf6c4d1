import { spawn } from "node:child_process";
import { once } from "node:events";

/** Runs a file until it has printed its URL and answered the queries. One may be `[query, headers]`. */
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
    const ask = async (query, more = {}) => {
      const headers = { "content-type": "application/json", ...more };
      const reply = await fetch(url, { method: "POST", headers, body: JSON.stringify({ query }) });
      return JSON.parse(await reply.text());
    };
    return await Promise.all(
      queries.map((it) => (Array.isArray(it) ? ask(it[0], it[1]) : ask(it))),
    );
  } finally {
    child.kill();
    await closed;
  }
}
