import { titles } from "../peers.mjs";
import { features } from "../shop/features.mjs";
import { workloads } from "../shop/workloads.mjs";
import { blocks, shown, table } from "./markdown.mjs";
import { targetsOf } from "./targets.mjs";

const figures = [
  ["Requests a second", "perSecond", 0],
  ["99th percentile of latency, ms", "p99Ms", 1],
  ["Server CPU per request, µs", "cpuMicros", 0],
  ["Peak memory, MB", "peakMb", 0],
];

/** The results as Markdown. A part that was not measured is left out. */
export function tablesOf(results) {
  const { throughput, gateway, startup, scaling, build, memory } = results;
  return blocks(
    targetTable(results),
    ...(throughput ? figures.map((figure) => throughputTable(throughput, ...figure)) : []),
    results.features &&
      raceTable(
        "Features, at 100 entities",
        "With",
        results.features,
        (key) => features[key].title,
      ),
    gateway && raceTable("Gateways", "Gateway", gateway, (key) => titles[key]),
    startup && startupTable(startup),
    scaling && scalingTable(scaling),
    build && buildTable(build),
    memory && memoryTable(memory),
  );
}

export function conditionsOf({ machine, settings }) {
  const versions = Object.entries(machine.versions).map((entry) => entry.join(" "));
  return (
    `Measured on ${machine.date}, on ${machine.cores} cores of ${machine.processor} ` +
    `(${machine.platform}), with Node ${machine.node}. Rounds: ${settings.rounds}, of ` +
    `${settings.seconds} s, after a warm-up of ${settings.warmup} s. Versions: ${versions.join(", ")}.`
  );
}

function targetTable(results) {
  const rows = targetsOf(results)
    .filter(({ ratio }) => !Number.isNaN(ratio))
    .map(({ title, ratio, goal, met }) => [title, shown(ratio, 2), goal, met ? "yes" : "**no**"]);
  return table("Targets", ["Ratio", "Measured", "Target", "Met"], rows);
}

function throughputTable(throughput, title, figure, digits) {
  const names = Object.keys(throughput);
  const rows = Object.keys(titles)
    .filter((peer) => names.some((name) => throughput[name][peer]))
    .map((peer) => [
      titles[peer],
      ...names.map((name) => shown(throughput[name][peer]?.[figure], digits)),
    ]);
  return table(title, ["Server", ...names.map((name) => workloads[name].title)], rows);
}

function raceTable(title, firstColumn, race, titleOf) {
  const rows = Object.entries(race).map(([key, measured]) => [
    titleOf(key),
    ...figures.map(([, figure, digits]) => shown(measured[figure], digits)),
  ]);
  return table(title, [firstColumn, ...figures.map(([heading]) => heading)], rows);
}

function startupTable({ bundleBytes, milliseconds }) {
  const rows = Object.entries(milliseconds).map(([key, time]) => [titles[key], shown(time)]);
  return blocks(
    table("From start to first answer", ["Server", "Time, ms"], rows),
    `The bundle is ${shown(bundleBytes / 1e6, 2)} MB, without its source map.`,
  );
}

function scalingTable(scaling) {
  const rows = Object.entries(scaling).map(([peer, results]) => {
    const [small, large] = [results[1000].cpuMicros, results[10_000].cpuMicros];
    return [titles[peer], shown(small), shown(large), shown(large / small, 1)];
  });
  const head = ["Server", "1,000 entities", "10,000 entities", "Ratio"];
  return table("Server CPU per large request, µs", head, rows);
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
