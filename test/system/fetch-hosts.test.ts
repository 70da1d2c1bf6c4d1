// Needs the npm registry, for Bun and Deno.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createFolder } from "../cli/run-cli";
import { afterTest, post, request, routes } from "../server/clients";
import { startRouter, transports } from "../server/subscribers";
import { tool } from "./installing";
import { until } from "./straining";

const headers = { "x-gateway-secret": "sesame", "x-user": "ann" };
const denoNotice = /^Deno.serve: request.signal aborts on successful responses.*\n/;
const permissions = ["--allow-read", "--allow-env", "--allow-sys", "--allow-net=127.0.0.1"];

describe.each([
  ["bun", ["--no-install"]],
  ["deno", ["run", "--no-lock", "--cached-only", ...permissions]],
])("the Fetch handler on %s", (name, flags) => {
  const folder = createFolder();
  let executable;
  beforeAll(async () => void (executable = await tool(name)), 180_000);

  async function start(origins = []) {
    const quiet = { DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1", DENO_DIR: join(folder, "cache") };
    const child = spawn(
      executable,
      [...flags, join(__dirname, "fetch-process.mjs"), ...origins],
      // Deno's command is a script that starts the real one, so the whole group is ended.
      { env: { ...process.env, ...quiet }, detached: true },
    );
    const server = { url: "", log: "" };
    child.stderr.on("data", (text) => (server.log += String(text).replace(denoNotice, "")));
    const [printed] = await Promise.race([once(child.stdout, "data"), once(child, "close")]);
    if (child.exitCode !== null) throw new Error(server.log);
    afterTest(() => process.kill(-child.pid, "SIGKILL"));
    server.url = String(printed).trim();
    const ask = async (field) => (await post(server.url, `{ ${field} }`, headers)).body.data[field];
    return Object.assign(server, { ask });
  }

  test("answers on every route, within the secret and the limits", async () => {
    const server = await start();
    const { url, ask } = server;
    for (const send of [routes.direct, routes.traced, routes.persisted]) {
      expect(await send(url, { query: "{ user }" }, headers)).toEqual({
        data: { user: "ann ann" },
      });
    }
    // Often enough to be compiled.
    for (let count = 0; count < 30; count++) expect(await ask("user")).toBe("ann ann");
    expect((await ask("large")) === "é😀".repeat(100_000)).toBe(true);
    expect((await post(url, "{ user }")).status).toBe(401);
    expect((await post(url, "{ user }".padEnd(2000), headers)).status).toBe(413);
    expect((await request(`${url}/health`)).status).toBe(200);
    expect([await ask("aborted"), server.log]).toEqual(["0", ""]);
  });

  test.each(["SSE by POST", "SSE by GET", "multipart", "callback"])(
    "streams over %s until the client leaves, or the handler stops",
    async (transport) => {
      const router = await startRouter();
      const { subscribe } = transport === "callback" ? router : await transports[transport]();
      const server = await start(router.options.subscriptionCallback.origins);
      const { url, ask } = server;
      async function listen() {
        const subscription = subscribe(url, { query: "subscription { news }" }, headers);
        await until(async () => (await ask("publish")) === "1");
        expect(await subscription.next()).toEqual({ data: { news: "é😀" } });
        return subscription;
      }

      (await listen()).leave();
      await until(async () => (await ask("aborted")) === "1");
      const { results } = await listen();
      await ask("stop");
      expect((await results)[1].errors[0].extensions.code).toBe("SERVICE_UNAVAILABLE");
      expect(server.log).toBe("");
    },
  );
});
