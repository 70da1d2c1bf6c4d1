// The benchmark. docs/performance.md describes its method; --help lists its options.
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { measureBuild } from "./measure/build.mjs";
import { measureDistinctOperations } from "./measure/distinct-operations.mjs";
import { printProfiles } from "./measure/profile.mjs";
import { measureScaling, measureThroughput } from "./measure/throughput.mjs";
import { assertWrk, compileServers, installPeers } from "./prepare.mjs";
import { writeDocs } from "./report/docs.mjs";
import { tablesOf } from "./report/tables.mjs";
import { targetsOf } from "./report/targets.mjs";
import { readSettings, usage } from "./settings.mjs";

const parts = {
  throughput: measureThroughput,
  scaling: measureScaling,
  build: measureBuild,
  memory: measureDistinctOperations,
};

async function main(settings) {
  if (settings.help) return console.log(usage);
  if (settings.from) return report(readJson(settings.from), settings);

  const { throughput, scaling } = Object.fromEntries(settings.parts.map((part) => [part, true]));
  if (throughput || scaling || settings.profile) assertWrk();
  installPeers();
  compileServers();
  if (settings.profile) return printProfiles(settings);

  const results = { machine: describeMachine(), settings };
  for (const part of settings.parts) {
    results[part] = await parts[part](settings);
    if (settings.save) writeFileSync(settings.save, JSON.stringify(results, null, 2));
  }
  report(results, settings);
}

function report(results, { docs, check }) {
  console.log(tablesOf(results));
  if (docs) writeDocs(results);
  const missed = targetsOf(results).some(({ ratio, met }) => !met && !Number.isNaN(ratio));
  if (check && missed) process.exitCode = 1;
}

function describeMachine() {
  const packages = "graphql mercurius @nestjs/graphql @apollo/server @apollo/subgraph @pothos/core";
  const versionOf = (name) =>
    readJson(new URL(`node_modules/${name}/package.json`, import.meta.url)).version;
  return {
    date: new Date().toISOString().slice(0, 10),
    processor: cpus()[0].model,
    cores: availableParallelism(),
    platform: `${process.platform} ${process.arch}`,
    node: process.versions.node,
    versions: Object.fromEntries(packages.split(" ").map((name) => [name, versionOf(name)])),
  };
}

function readJson(file) {
  return JSON.parse(readFileSync(file, "utf8"));
}

try {
  await main(readSettings(process.argv.slice(2)));
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
