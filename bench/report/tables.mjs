import { databasePeers, peers, titles } from "../peers.mjs";
import { features, middlewares } from "../shop/features.mjs";
import { workloads } from "../shop/workloads.mjs";
import { databaseWorkloads } from "../tracker/workloads.mjs";
import { blocks, shown, table } from "./markdown.mjs";
import { measuredTargetsOf } from "./targets.mjs";

const figures = [
  ["Requests a second", "perSecond", 0],
  ["99th percentile of latency, ms", "p99Ms", 1],
  ["Server CPU per request, µs", "cpuMicros", 0],
  ["Peak memory, MB", "peakMb", 0],
  ["Postgres's CPU, µs", "databaseCpuMicros", 0],
  ["Statements", "statements", 1],
  ["Bytes from Postgres", "databaseBytes", 0],
];

/** The results as Markdown. What was not measured is left out. */
export function tablesOf(results) {
  const { throughput = {}, database = {}, gateway, startup, build, memory } = results;
  const featureTable = (title, race, list) =>
    race && raceTable(title, "With", race, (key) => list[key].title);
  return blocks(
    targetTable(results),
    ...Object.entries(database).map(([name, race]) =>
      raceTable(databaseWorkloads[name].title, "Server", race, (key) => databasePeers[key]),
    ),
    ...figures.map((figure) => throughputTable(throughput, ...figure)),
    featureTable(
      "Middleware, at 100 entities with a batched list",
      results.middleware,
      middlewares,
    ),
    featureTable("Features, at 100 entities", results.features, features),
    gateway && raceTable("Gateways", "Gateway", gateway, (key) => titles[key]),
    startup && startupTable(startup),
    build && buildTable(build),
    memory && memoryTable(memory),
  );
}

export const machineOf = ({ date, cores, processor, platform }) =>
  `on ${date}, on ${cores} cores of ${processor} (${platform})`;

export function conditionsOf({ machine, settings }) {
  const versions = Object.entries(machine.versions).filter(([, version]) => version);
  return (
    `Measured ${machineOf(machine)}, with Node ${machine.node}. Each server had about ` +
    `${settings.seconds} s of timed load, after a warm-up of ${settings.warmup} s of CPU (twice that on Postgres). ` +
    `Versions: ${versions.map((entry) => entry.join(" ")).join(", ")}.`
  );
}

function targetTable(results) {
  const rows = measuredTargetsOf(results).map(({ title, ratio, goal, met }) => [
    title,
    shown(ratio, 2),
    goal,
    met ? "yes" : "**no**",
  ]);
  return table("Targets in this run", ["Ratio", "Measured", "Target", "Met"], rows);
}

function throughputTable(throughput, title, figure, digits) {
  const names = Object.keys(throughput);
  const rows = Object.keys(peers)
    .filter((peer) => names.some((name) => throughput[name][peer]?.[figure]))
    .map((peer) => [
      peers[peer],
      ...names.map((name) => shown(throughput[name][peer]?.[figure], digits)),
    ]);
  return table(title, ["Server", ...names.map((name) => workloads[name].title)], rows);
}

function raceTable(title, firstColumn, race, titleOf) {
  const known = figures.filter(([, figure]) => Object.values(race)[0][figure]);
  const rows = Object.entries(race).map(([key, measured]) => [
    titleOf(key),
    ...known.map(([, figure, digits]) => shown(measured[figure], digits)),
  ]);
  return table(title, [firstColumn, ...known.map(([heading]) => heading)], rows);
}

function startupTable({ bundleBytes, mercuriusBundleBytes, milliseconds }) {
  const rows = Object.entries(milliseconds).map(([key, time]) => [titles[key], shown(time)]);
  return blocks(
    table("From start to first answer", ["Server", "Time, ms"], rows),
    `subgraft's bundle is ${shown(bundleBytes / 1e6, 2)} MB, without its source map, and Mercurius's ${shown(mercuriusBundleBytes / 1e6, 2)} MB.`,
  );
}

function buildTable({ rebuilds, ...builders }) {
  const rows = Object.entries(builders).map(([peer, times]) => [
    titles[peer],
    shown(times[200]),
    shown(times[2000]),
  ]);
  const builds = table("Build time, ms", ["Builder", "200 entities", "2,000 entities"], rows);
  const [early, late] = [shown(rebuilds.early, 1), shown(rebuilds.late, 1)];
  return `${builds}\n\nA schema of 20 entities takes ${early} ms in rebuilds 11–20, and ${late} ms in rebuilds 41–50.`;
}

function memoryTable(memory) {
  const rows = Object.entries(memory).flatMap(([peer, points]) => [
    [`${titles[peer]}, heap`, ...points.map(({ heapMb }) => shown(heapMb))],
    [`${titles[peer]}, peak`, ...points.map(({ peakMb }) => shown(peakMb))],
  ]);
  const head = ["After", ...memory.subgraft.map(({ operations }) => shown(operations))];
  return table("Memory over distinct operations, MB", head, rows);
}
