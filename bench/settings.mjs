import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { peers } from "./peers.mjs";
import { workloads } from "./shop/workloads.mjs";

const lists = {
  parts: ["startup", "throughput", "features", "gateway", "scaling", "build", "memory"],
  peers: Object.keys(peers),
  workloads: Object.keys(workloads),
};
const counts = { rounds: 6, seconds: 1, warmup: 2, operations: 50_000 };

export const usage = `Usage: npm run bench -- [options]

  --parts LIST      ${lists.parts}
  --peers LIST      ${lists.peers}
  --workloads LIST  ${lists.workloads}
                    Naming peers or workloads runs throughput alone. Unless they are named,
                    the peers on Apollo Server run only some workloads.
  --baseline DIR    Compare the CPU per request with that of another built checkout of subgraft.
                    Other parts then run only if --parts or --peers asks for them.
  --rounds N        Timed runs of each server (${counts.rounds})
  --seconds N       Length of a timed run (${counts.seconds})
  --warmup N        Seconds of load before the first one (${counts.warmup})
  --operations N    Distinct operations in the memory part (${counts.operations})
  --profile         Print each server's costliest functions, for the parts under load
  --save FILE       Write the results, with every round, as JSON
  --from FILE       Report saved results without measuring. Repeat it to join the parts of
                    several runs; a part comes whole from the last file that has it.
  --docs            Write the results into docs/reference/performance.md, and draw its chart
  --check           Exit with 1 if a measured target is missed`;

export function readSettings(args) {
  const typed = (type, names) => names.map((name) => [name, { type }]);
  const options = Object.fromEntries([
    ...typed("string", [...Object.keys(lists), ...Object.keys(counts), "save", "baseline"]),
    ["from", { type: "string", multiple: true }],
    ...typed("boolean", ["profile", "docs", "check", "help"]),
  ]);
  const settings = { ...parseArgs({ args, options }).values };
  const isBaselineOnly = settings.baseline && !settings.parts && !settings.peers;
  settings.hasEveryWorkload = !settings.workloads;
  if (settings.peers || settings.workloads) settings.parts ??= "throughput";
  settings.baseline &&= builtCheckout(settings.baseline);

  for (const [name, known] of Object.entries(lists)) {
    // The peers' default depends on the workload.
    if (name === "peers" && !settings.peers) continue;
    const chosen = settings[name]?.split(",") ?? known;
    const unknown = chosen.find((item) => !known.includes(item));
    if (unknown !== undefined) throw new Error(`--${name} takes ${known}, not "${unknown}".`);
    settings[name] = known.filter((item) => chosen.includes(item));
  }
  if (settings.baseline) settings.parts = [...(isBaselineOnly ? [] : settings.parts), "baseline"];
  for (const [name, fallback] of Object.entries(counts)) {
    const count = Number(settings[name] ?? fallback);
    if (!Number.isInteger(count) || count < 1) {
      throw new Error(`--${name} takes a whole number from 1 up, not "${settings[name]}".`);
    }
    settings[name] = count;
  }
  return settings;
}

function builtCheckout(folder) {
  if (existsSync(join(folder, "dist/index.js"))) return resolve(folder);
  throw new Error(
    `--baseline takes a built checkout of subgraft, and "${folder}" has no dist/index.js. ` +
      'Run "npm ci" there.',
  );
}
