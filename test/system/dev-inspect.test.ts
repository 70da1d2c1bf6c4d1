import { once } from "node:events";
import { createServer } from "node:net";
import { WebSocket } from "ws";
import { eventually } from "../cli/eventually";
import { launchDev } from "../cli/launch-dev";
import { answering } from "../cli/modules";
import { createProject } from "../cli/run-cli";

async function attach(port) {
  const [target] = await (await fetch(`http://127.0.0.1:${port}/json`)).json();
  const socket = new WebSocket(target.webSocketDebuggerUrl).on("error", () => {});
  const heard = [];
  socket.on("message", (data) => heard.push(String(data)));
  await once(socket, "open");
  const send = (method) => socket.send(JSON.stringify({ id: 1, method }));
  const hears = (text) => eventually(() => expect(heard.join()).toContain(text));
  send("Debugger.enable");
  await hears("debuggerId");
  return { send, hears };
}

test("a module keeps its debugger port across edits, even while it is paused", async () => {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  probe.close();
  const cwd = createProject({
    "a.ts": answering("word()", 'function word() { debugger; return "one"; }'),
    "supergraph.yaml": "subgraphs: { a: { schema: { module: a.ts } } }",
  });
  const dev = await launchDev(cwd, { args: ["--port", "0", "--inspect-port", `${port}`] }).ready();
  try {
    expect(dev.stderr).toContain(`Debug a at 127.0.0.1:${port}`);
    const first = await attach(port);
    const answer = dev.ask("{ answer }");
    await first.hears("Debugger.paused");
    first.send("Debugger.resume");
    expect(await answer).toEqual({ data: { answer: "one" } });

    dev.edit("a.ts", '"one"', '"two"');
    await dev.says("Serving the new a");
    const second = await attach(port);
    const abandoned = dev.ask("{ answer }");
    await second.hears("Debugger.paused");
    dev.edit("a.ts", '"two"', '"three"');
    await abandoned;
    await dev.answers("{ answer }", { answer: "three" });
    await attach(port);
  } finally {
    await dev.stop();
  }
}, 120_000);
