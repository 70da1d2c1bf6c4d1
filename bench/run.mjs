// The benchmark. README.md describes its method; --help lists its options.
import { spawnSync } from "node:child_process";
import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { dirname } from "node:path";
import { measureBaseline } from "./measure/baseline.mjs";
import { measureBuild } from "./measure/build.mjs";
import { measureDatabase } from "./measure/database.mjs";
import { measureDistinctOperations } from "./measure/distinct-operations.mjs";
import { measureFeatures, measureMiddleware } from "./measure/features.mjs";
import { measureGateway } from "./measure/gateway.mjs";
import { postgresVersion } from "./measure/postgres.mjs";
import { printProfiles } from "./measure/profile.mjs";
import { race } from "./measure/race.mjs";
import { measureStartup } from "./measure/startup.mjs";
import { measureThroughput } from "./measure/throughput.mjs";
import { assertWrk, compileServers, installPeers, nodeBinary } from "./prepare.mjs";
import { writeRanges, writeResults } from "./report/docs.mjs";
import { blocks } from "./report/markdown.mjs";
import { figuresOf, rangeConditionsOf, targetRangesOf } from "./report/ranges.mjs";
import { conditionsOf, tablesOf } from "./report/tables.mjs";
import { measuredTargetsOf } from "./report/targets.mjs";
import { readJson, readRunsByNode, readSaved } from "./saved.mjs";
import { readSettings, usage } from "./settings.mjs";

/** These take the settings, and the function that races or profiles their servers. */
const partsUnderLoad = {
  throughput: measureThroughput,
  database: measureDatabase,
  middleware: measureMiddleware,
  features: measureFeatures,
  gateway: measureGateway,
  baseline: measureBaseline,
};
const parts = {
  ...partsUnderLoad,
  startup: measureStartup,
  build: measureBuild,
  memory: measureDistinctOperations,
};

async function main(settings) {
  if (settings.help) return console.log(usage);
  if (settings.ranges) reportRanges(readRunsByNode(settings.ranges), settings);
  if (settings.from) {
    const results = readSaved(settings.from);
    save(results, settings);
    report(results, settings);
  }
  if (settings.ranges || settings.from) return;

  const underLoad = settings.parts.filter((part) => part in partsUnderLoad);
  if (underLoad.length > 0) assertWrk();
  installPeers();
  const node = settings.node ? nodeBinary(settings.node) : process.execPath;
  if (realpathSync(node) !== realpathSync(process.execPath)) {
    // Of two --node, the last counts.
    const args = [...process.argv.slice(1), "--node", node];
    process.exitCode = spawnSync(node, args, { stdio: "inherit" }).status ?? 2;
    return;
  }
  compileServers();
  if (settings.profile) {
    for (const part of underLoad) await parts[part](settings, printProfiles);
    return;
  }

  const results = { machine: describeMachine(), settings };
  for (const part of settings.parts) {
    const started = performance.now();
    results[part] = await parts[part](settings, race);
    console.error(`The part ${part} took ${Math.round((performance.now() - started) / 1000)} s.`);
    save(results, settings);
  }
  report(results, settings);
}

function save(results, { save: file }) {
  if (!file) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, JSON.stringify(results, null, 2));
}

function report(results, settings) {
  console.log(blocks(conditionsOf(results), tablesOf(results)));
  if (settings.docs) writeResults(results);
  check([results], settings);
}

function reportRanges(runsByNode, settings) {
  const reports = [rangeConditionsOf, figuresOf, targetRangesOf];
  console.log(blocks(...reports.map((reportOf) => reportOf(runsByNode))));
  if (settings.docs) writeRanges(runsByNode);
  check(
    runsByNode.flatMap(([, runs]) => runs),
    settings,
  );
}

function check(runs, settings) {
  if (settings.check && runs.flatMap(measuredTargetsOf).some(({ met }) => !met))
    process.exitCode = 1;
}

function describeMachine() {
  const versionsIn = (folder, names) =>
    names.map((name) => [
      name,
      readJson(new URL(`${folder}/node_modules/${name}/package.json`, import.meta.url)).version,
    ]);
  const ofPeers = versionsIn(".", [
    ...["graphql", "mercurius", "@nestjs/graphql", "@apollo/server", "@apollo/subgraph"],
    ...["@pothos/core", "@pothos/plugin-drizzle", "drizzle-orm", "typeorm", "pg"],
    ...["@apollo/gateway", "@graphql-hive/gateway-runtime", "@graphql-hive/router-runtime"],
  ]);
  const ours = versionsIn("..", ["drizzle-orm", "kysely"]).map(([name, version]) => [
    `subgraft's ${name}`,
    version,
  ]);
  return {
    date: new Date().toISOString().slice(0, 10),
    processor: cpus()[0].model,
    cores: availableParallelism(),
    platform: `${process.platform} ${process.arch}`,
    node: process.versions.node,
    versions: Object.fromEntries([...ofPeers, ...ours, ["Postgres", postgresVersion()]]),
  };
}

try {
  await main(readSettings(process.argv.slice(2)));
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
