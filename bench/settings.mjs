import { parseArgs } from "node:util";
import { peers } from "./peers.mjs";
import { workloads } from "./shop/workloads.mjs";

const lists = {
  parts: ["throughput", "scaling", "build", "memory"],
  peers: Object.keys(peers),
  workloads: Object.keys(workloads),
};
const counts = { rounds: 7, seconds: 1, warmup: 2, operations: 100_000 };

export const usage = `Usage: npm run bench -- [options]

  --parts LIST      ${lists.parts}
  --peers LIST      ${lists.peers}
  --workloads LIST  ${lists.workloads}
                    Each list defaults to all. Naming peers or workloads runs throughput alone.
  --rounds N        Timed runs of each server (${counts.rounds})
  --seconds N       Length of a timed run (${counts.seconds})
  --warmup N        Seconds of load before the first one (${counts.warmup})
  --operations N    Distinct operations in the memory part (${counts.operations})
  --profile         Print each server's costliest functions, for throughput and scaling
  --save FILE       Write the results, with every round, as JSON
  --from FILE       Report saved results without measuring
  --docs            Write the results into docs/performance.md, and draw its chart
  --check           Exit with 1 if a measured target is missed`;

export function readSettings(args) {
  const typed = (type, names) => names.map((name) => [name, { type }]);
  const options = Object.fromEntries([
    ...typed("string", [...Object.keys(lists), ...Object.keys(counts), "save", "from"]),
    ...typed("boolean", ["profile", "docs", "check", "help"]),
  ]);
  const settings = { ...parseArgs({ args, options }).values };
  if (settings.peers || settings.workloads) settings.parts ??= "throughput";

  for (const [name, known] of Object.entries(lists)) {
    const chosen = settings[name]?.split(",") ?? known;
    const unknown = chosen.find((item) => !known.includes(item));
    if (unknown !== undefined) throw new Error(`--${name} takes ${known}, not "${unknown}".`);
    settings[name] = known.filter((item) => chosen.includes(item));
  }
  for (const [name, fallback] of Object.entries(counts)) {
    const count = Number(settings[name] ?? fallback);
    if (!Number.isInteger(count) || count < 1) {
      throw new Error(`--${name} takes a whole number from 1 up, not "${settings[name]}".`);
    }
    settings[name] = count;
  }
  return settings;
}
