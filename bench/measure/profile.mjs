import { takeTurn, withWarmLanes } from "./race.mjs";

const benchFolder = new URL("..", import.meta.url).href;

/** Stands in for `race`, and prints the functions in which each server spends most of its busy time. */
export async function printProfiles(entrants, { warmup, seconds }) {
  for (const entrant of entrants) {
    const { nodes } = await withWarmLanes([entrant], warmup, async ([lane]) => {
      await lane.ask("startProfile");
      await takeTurn(lane, seconds * 1000);
      return lane.ask("stopProfile");
    });
    console.log(`\n${entrant.workload.title}, ${entrant.key}\n${topCosts(nodes)}`);
  }
  return {};
}

function topCosts(nodes) {
  const busy = nodes.filter(({ callFrame }) => callFrame.functionName !== "(idle)");
  const total = busy.reduce((sum, { hitCount = 0 }) => sum + hitCount, 0);
  const top = (labelOf, count) => {
    const hits = new Map();
    for (const { callFrame, hitCount = 0 } of busy)
      hits.set(labelOf(callFrame), (hits.get(labelOf(callFrame)) ?? 0) + hitCount);
    return [...hits]
      .sort((a, b) => b[1] - a[1])
      .slice(0, count)
      .map(([label, hit]) => `${((100 * hit) / total).toFixed(1).padStart(6)}%  ${label}`);
  };
  return ["By package:", ...top(packageOf, 10), "By function:", ...top(functionOf, 20)].join("\n");
}

function packageOf({ url }) {
  const [, name] = /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(url) ?? /^(node):/.exec(url) ?? [];
  if (name) return name;
  if (url.startsWith(benchFolder)) return "the server's own code";
  const [, folder] = /.*\/dist\/([^/]+)\//.exec(url) ?? [];
  return folder ? `subgraft, ${folder}` : "native and generated code, garbage collection";
}

function functionOf({ functionName, url, lineNumber }) {
  const place = url && `${url.split("/").slice(-3).join("/")}:${lineNumber + 1}`;
  return `${functionName || "(anonymous)"}  ${place}`;
}
