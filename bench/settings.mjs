import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { databasePeers, peers } from "./peers.mjs";
import { headlineWorkloads, workloads } from "./shop/workloads.mjs";
import { databaseWorkloads } from "./tracker/workloads.mjs";

const headlineParts = ["startup", "throughput", "database", "middleware"];
const lists = {
  parts: [...headlineParts, "features", "gateway", "build", "memory"],
  peers: Object.keys({ ...peers, ...databasePeers }),
  workloads: Object.keys({ ...workloads, ...databaseWorkloads }),
};
const numbers = { seconds: 2, warmup: 2, rounds: 5, operations: 50_000 };

export const usage = `Usage: npm run bench -- [options]

  --headline        A shorter run, with only what --ranges reports
  --node VERSION    Run on this Node, from the npm registry. It may also be the path of a binary.
  --parts LIST      ${lists.parts}
  --peers LIST      ${lists.peers}
  --workloads LIST  ${lists.workloads}
                    Naming peers or workloads runs only throughput and database. Unless they
                    are named, the slow peers run only some workloads.
  --baseline DIR    Compare the CPU per request with that of another built checkout of subgraft.
                    Other parts then run only if --parts or --peers asks for them.
  --seconds N       Timed load on each server, on average, in short turns (${numbers.seconds})
  --warmup N        Seconds of CPU that each server uses before that, doubled on Postgres (${numbers.warmup})
  --rounds N        Timed starts and builds (${numbers.rounds})
  --operations N    Distinct operations in the memory part (${numbers.operations})
  --profile         Print each server's costliest packages and functions, for the parts under load
  --save FILE       Write the results as JSON
  --from FILE       Report saved results without measuring. Repeat it to join the parts of
                    several runs; a part comes whole from the last file that has it.
  --ranges DIR      Report the range of each headline figure over the runs saved in DIR, by Node
  --docs            Write what is reported into the docs: --ranges gives the figures of the README
                    and the performance page, and a full run the chart and bench/README.md's tables
  --check           Exit with 1 if a measured target is missed`;

export function readSettings(args) {
  const typed = (type, names) => names.map((name) => [name, { type }]);
  const options = Object.fromEntries([
    ...typed("string", [...Object.keys(lists), ...Object.keys(numbers)]),
    ...typed("string", ["save", "baseline", "node", "ranges"]),
    ["from", { type: "string", multiple: true }],
    ...typed("boolean", ["headline", "profile", "docs", "check", "help"]),
  ]);
  const given = parseArgs({ args, options }).values;
  const settings = { ...given, hasEveryWorkload: !given.workloads, latency: !given.headline };
  for (const [name, known] of Object.entries(lists))
    settings[name] = given[name] && readList(name, given[name].split(","), known);
  settings.workloads ??= given.headline
    ? [...headlineWorkloads, ...Object.keys(databaseWorkloads)]
    : lists.workloads;
  settings.parts ??= defaultPartsOf(given, settings.workloads);
  if (given.baseline) {
    settings.baseline = builtCheckout(given.baseline);
    settings.parts = [...settings.parts, "baseline"];
  }
  for (const [name, fallback] of Object.entries(numbers)) {
    settings[name] = Number(given[name] ?? fallback);
    const isTime = name === "seconds" || name === "warmup";
    if (settings[name] > 0 && (isTime ? Number.isFinite : Number.isInteger)(settings[name]))
      continue;
    throw new Error(
      `--${name} takes a ${isTime ? "" : "whole "}number above 0, not "${given[name]}".`,
    );
  }
  return settings;
}

function readList(name, chosen, known) {
  const unknown = chosen.find((item) => !known.includes(item));
  if (unknown !== undefined) throw new Error(`--${name} takes ${known}, not "${unknown}".`);
  return known.filter((item) => chosen.includes(item));
}

function defaultPartsOf(given, chosen) {
  if (given.baseline && !given.peers) return [];
  if (!given.peers && !given.workloads) return given.headline ? headlineParts : lists.parts;
  return Object.entries({ throughput: workloads, database: databaseWorkloads })
    .filter(([, own]) => chosen.some((name) => name in own))
    .map(([part]) => part);
}

function builtCheckout(folder) {
  if (existsSync(join(folder, "dist/index.js"))) return resolve(folder);
  throw new Error(
    `--baseline takes a built checkout of subgraft, and "${folder}" has no dist/index.js. ` +
      'Run "npm ci" there.',
  );
}
