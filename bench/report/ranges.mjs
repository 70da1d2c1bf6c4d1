// The headline figures, each as its lowest and highest ratio over several runs. A ratio is always
// from one run, and against the peer that was the best in that run.
import { databasePeers, titles } from "../peers.mjs";
import { middlewares } from "../shop/features.mjs";
import { headlineWorkloads, workloads } from "../shop/workloads.mjs";
import { databaseWorkloads } from "../tracker/workloads.mjs";
import { blocks, shown, table } from "./markdown.mjs";
import { machineOf } from "./tables.mjs";
import { costOf, measuredTargetsOf, versusBestOrm, versusBestPeer } from "./targets.mjs";
import { versusFastest } from "./targets.mjs";

const named = (names, { peer, ratio }) => ({ peer: names[peer], ratio });
const onDatabase = (name, versus) => (run) => named(databasePeers, versus(run.database?.[name]));
const versusSql = (race) => versusFastest(race, ["mercurius"]);
const withKysely = (race) => versusSql(race && { ...race, subgraft: race.kysely });
const inMemory = (name) => (run) => named(titles, versusBestPeer(run.throughput?.[name]));
const middlewareCost = (key) => (run) => ({ peer: "None", ratio: costOf(run.middleware, key) });

function startTime({ startup }) {
  const { bundle, subgraft, ...others } = startup?.milliseconds ?? {};
  const [peer, best] = Object.entries(others).sort((a, b) => a[1] - b[1])[0] ?? [];
  return { peer: titles[peer], ratio: bundle / best };
}

const databaseNames = Object.keys(databaseWorkloads);
const speeds = [
  ...[
    ["Drizzle", versusBestOrm],
    ["Drizzle", versusSql],
    ["Kysely", withKysely],
  ].flatMap(([orm, versus]) =>
    databaseNames.map((name) => [
      `${databaseWorkloads[name].title}, with ${orm}`,
      onDatabase(name, versus),
    ]),
  ),
  ...headlineWorkloads.map((name) => [`${workloads[name].title}, in memory`, inMemory(name)]),
];
const costs = [
  ...["resolverMiddleware", "middleware"].map((key) => [
    `CPU with one of ${middlewares[key].title}`,
    middlewareCost(key),
  ]),
  ["A bundle's time to its first answer", startTime],
];

const allRuns = (runsByNode) => runsByNode.flatMap(([, runs]) => runs);
const majorOf = (version) => `Node ${version.split(".")[0]}`;

/** A dash unless every run has the figure, so that no range has fewer runs than it is said to. */
function rangeOf(ratios, digits = 2, between = "–") {
  if (!ratios.every(Number.isFinite)) return "–";
  const ends = [Math.min(...ratios), Math.max(...ratios)].map((end) => shown(end, digits));
  return [...new Set(ends)].join(between);
}

export const hasEveryFigure = (runsByNode) =>
  allRuns(runsByNode).every((run) =>
    [...speeds, ...costs].every(([, figureOf]) => Number.isFinite(figureOf(run).ratio)),
  );

export function figuresOf(runsByNode) {
  const rowOf = ([title, figureOf]) => [
    title,
    [...new Set(allRuns(runsByNode).flatMap((run) => figureOf(run).peer ?? []))].join(" or "),
    ...runsByNode.map(([, runs]) => rangeOf(runs.map((run) => figureOf(run).ratio))),
  ];
  const head = ["Compared with", ...runsByNode.map(([node]) => majorOf(node))];
  return blocks(
    table(undefined, ["Requests a second: more is better", ...head], speeds.map(rowOf)),
    table(undefined, ["Costs: less is better", ...head], costs.map(rowOf)),
  );
}

export function targetRangesOf(runsByNode) {
  const targetsByNode = runsByNode.map(([, runs]) => runs.map(measuredTargetsOf));
  const all = targetsByNode.flat();
  const rows = all[0].flatMap(({ title, goal }) => {
    const find = (targets) => targets.find((target) => target.title === title);
    if (!all.every(find)) return [];
    const ranges = targetsByNode.map((runs) => rangeOf(runs.map((run) => find(run).ratio)));
    const met = `${all.filter((run) => find(run).met).length} of ${all.length}`;
    return [[title, goal, ...ranges, met]];
  });
  const nodes = runsByNode.map(([node]) => majorOf(node));
  return table(undefined, ["Ratio", "Target", ...nodes, "Runs that met it"], rows);
}

export function rangeConditionsOf(runsByNode) {
  const counts = runsByNode.map(
    ([node, { length }]) => `${length} ${length === 1 ? "run" : "runs"} on Node ${node}`,
  );
  const { machine } = allRuns(runsByNode).at(-1);
  return `Each range is from ${counts.join(" or ")}, measured ${machineOf(machine)}.`;
}

/** For the README: each range is over the runs on every Node. */
export function paragraphOf(runsByNode) {
  const runs = allRuns(runsByNode);
  const range = (...figures) =>
    rangeOf(
      runs.flatMap((run) => figures.map((figureOf) => figureOf(run).ratio)),
      1,
      " to ",
    );
  const onBoth = (versus) => range(...databaseNames.map((name) => onDatabase(name, versus)));
  return (
    `On Postgres with Drizzle, subgraft serves ${onBoth(versusBestOrm)} times the requests of the better of ` +
    `Pothos and NestJS, and ${onBoth(versusSql)} times those of Mercurius with hand-written SQL. On rows in memory ` +
    `it serves ${range(inMemory("entities-100"))} times the best peer at 100 entities, ` +
    `${range(inMemory("batched"))} with a batched list, and ${range(inMemory("nested"))} on a nested list ` +
    `without batching. A bundle gives its first answer in ${range(startTime)} times the time of the quickest peer. ` +
    `These are the ranges of ${runs.length} runs, on ${runsByNode.map(([node]) => majorOf(node)).join(" and ")}.`
  );
}
