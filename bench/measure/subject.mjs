// The process that is measured. It loads one peer, and does what its parent asks over IPC.
import { subscribe } from "node:diagnostics_channel";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";

const peer = await import(`../dist/${process.argv[2]}.mjs`);
let profiler;
let requests = 0;
subscribe("http.server.request.start", () => requests++);

const commands = {
  async start(options = {}) {
    const url = await peer.start(options);
    assertOneGraphql();
    return url;
  },
  usage() {
    const { user, system } = process.cpuUsage();
    return { requests, cpuMicros: user + system, peakMb: peakKilobytes() / 1024 };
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
