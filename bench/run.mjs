// The benchmark. docs/reference/performance.md describes its method; --help lists its options.
import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { measureBaseline } from "./measure/baseline.mjs";
import { measureBuild } from "./measure/build.mjs";
import { measureDistinctOperations } from "./measure/distinct-operations.mjs";
import { measureFeatures } from "./measure/features.mjs";
import { measureGateway } from "./measure/gateway.mjs";
import { printProfiles } from "./measure/profile.mjs";
import { measureStartup } from "./measure/startup.mjs";
import { measureScaling, measureThroughput } from "./measure/throughput.mjs";
import { assertWrk, compileServers, installPeers } from "./prepare.mjs";
import { writeDocs } from "./report/docs.mjs";
import { conditionsOf, tablesOf } from "./report/tables.mjs";
import { targetsOf } from "./report/targets.mjs";
import { readJson, readSaved } from "./saved.mjs";
import { readSettings, usage } from "./settings.mjs";

const parts = {
  startup: measureStartup,
  throughput: measureThroughput,
  features: measureFeatures,
  gateway: measureGateway,
  scaling: measureScaling,
  build: measureBuild,
  memory: measureDistinctOperations,
  baseline: measureBaseline,
};
const partsUnderLoad = ["throughput", "features", "gateway", "scaling", "baseline"];

async function main(settings) {
  if (settings.help) return console.log(usage);
  if (settings.from) {
    const results = readSaved(settings.from);
    save(results, settings);
    return report(results, settings);
  }

  if (settings.parts.some((part) => partsUnderLoad.includes(part))) assertWrk();
  installPeers();
  compileServers();
  if (settings.profile) return printProfiles(settings);

  const results = { machine: describeMachine(), settings };
  for (const part of settings.parts) {
    const started = performance.now();
    results[part] = await parts[part](settings);
    console.error(`The part ${part} took ${Math.round((performance.now() - started) / 1000)} s.`);
    save(results, settings);
  }
  report(results, settings);
}

function save(results, { save: file }) {
  if (file) writeFileSync(file, JSON.stringify(results, null, 2));
}

function report(results, { docs, check }) {
  console.log(`${conditionsOf(results)}\n\n${tablesOf(results)}`);
  if (docs) writeDocs(results);
  const missed = targetsOf(results).some(({ ratio, met }) => !met && !Number.isNaN(ratio));
  if (check && missed) process.exitCode = 1;
}

function describeMachine() {
  const packages = [
    ...["graphql", "mercurius", "@nestjs/graphql", "@apollo/server", "@apollo/subgraph"],
    ...["@pothos/core", "@apollo/gateway", "@graphql-hive/gateway-runtime"],
    "@graphql-hive/router-runtime",
  ];
  const versionOf = (name) =>
    readJson(new URL(`node_modules/${name}/package.json`, import.meta.url)).version;
  return {
    date: new Date().toISOString().slice(0, 10),
    processor: cpus()[0].model,
    cores: availableParallelism(),
    platform: `${process.platform} ${process.arch}`,
    node: process.versions.node,
    versions: Object.fromEntries(packages.map((name) => [name, versionOf(name)])),
  };
}

try {
  await main(readSettings(process.argv.slice(2)));
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
