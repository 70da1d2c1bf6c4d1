// Two servers in a process of their own. `{ call }` is answered when the parent sends a message.
import { once } from "node:events";
import { onExit } from "signal-exit";
import { serveSubgraph } from "../../src/server";
import { shop } from "./shop";

async function call() {
  process.send("called");
  return (await once(process, "message"))[0];
}

async function main() {
  const idle = await serveSubgraph(shop(), { port: 0 });
  const busy = await serveSubgraph(shop(), { port: 0, context: () => ({ call }) });
  if (process.argv.includes("own-listener")) {
    process.once("SIGTERM", async () => {
      await Promise.all([idle.stop(), busy.stop()]);
      setTimeout(() => process.exit(7), 50);
    });
  }
  if (process.argv.includes("signal-exit")) onExit(() => {});
  process.send(busy.url);
}

void main();
