// The process that is measured. It loads one peer, and does what its parent asks over IPC.
import { subscribe } from "node:diagnostics_channel";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setImmediate as nextTurn } from "node:timers/promises";

const peer = await import(`../dist/${process.argv[2]}.mjs`);
let profiler;
let databaseUsage;
let [requests, replies] = [0, 0];
let onIdle;
subscribe("http.server.request.start", ({ server }) => {
  requests++;
  // wrk would count it as a failure if a connection were closed out of turn.
  server.keepAliveTimeout = 900_000;
});
subscribe("http.server.response.finish", () => ++replies === requests && onIdle?.());

const commands = {
  async start(options = {}) {
    const url = await peer.start(options);
    assertOneGraphql();
    if (options.database) ({ databaseUsage } = await import("../tracker/pool.mjs"));
    return url;
  },
  usage() {
    const { user, system } = process.cpuUsage();
    const totals = { cpuMicros: user + system, ...databaseUsage?.() };
    return { requests, totals, peakMb: peakKilobytes() / 1024 };
  },
  /** Waits until all is answered, and a whole turn of the event loop has brought no request. */
  async drain() {
    for (let seen; seen !== requests;) {
      seen = requests;
      if (replies < requests) await new Promise((resolve) => (onIdle = resolve));
      await nextTurn();
      await nextTurn();
    }
  },
  calls: () => peer.calls,
  retained() {
    globalThis.gc();
    return { heapMb: process.memoryUsage().heapUsed / 2 ** 20, peakMb: peakKilobytes() / 1024 };
  },
  async build(schema) {
    const { timeBuild } = await import("./many-entities.mjs");
    const milliseconds = await timeBuild(peer.builder(), schema);
    assertOneGraphql();
    return milliseconds;
  },
  async startProfile() {
    profiler = new (await import("node:inspector/promises")).Session();
    profiler.connect();
    await profiler.post("Profiler.enable");
    await profiler.post("Profiler.start");
  },
  stopProfile: async () => (await profiler.post("Profiler.stop")).profile,
};

function assertOneGraphql() {
  const loaded = Object.keys(createRequire(import.meta.url).cache);
  const copies = loaded.filter((file) => /[\\/]graphql[\\/]version\.js$/.test(file));
  if (copies.length > 1) throw new Error(`graphql is loaded twice: ${copies.join(", ")}`);
}

/** On Linux, `maxRSS` starts from the size of the parent process. */
function peakKilobytes() {
  if (!existsSync("/proc/self/status")) return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
}

process.on("disconnect", () => process.exit());
process.on("message", async ({ command, argument }) => {
  process.send({ value: await commands[command](argument) });
});
process.send({});
