import { execFileSync, spawn } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildSync } from "esbuild";
import { workloads } from "../shop/workloads.mjs";
import { checkReplies } from "./load.mjs";
import { median } from "./median.mjs";
import { environment, freePort, stop } from "./process.mjs";

const repository = join(import.meta.dirname, "../..");
const pollMs = 5;
const deadlineMs = 60_000;

/** Gives the bundle's bytes, and `{ [server]: milliseconds }` from start to first answer. */
export async function measureStartup({ rounds }) {
  const folder = mkdtempSync(join(tmpdir(), "subgraft-bench-"));
  try {
    const bundle = buildBundle(folder);
    const mercuriusBundle = bundleMercurius(folder);
    const main = join(repository, "bench/dist/main.mjs");
    const lanes = [
      { key: "bundle", args: [bundle], runs: [] },
      { key: "mercurius-bundle", args: [mercuriusBundle], runs: [] },
      ...["subgraft", "mercurius", "nest"].map((key) => ({ key, args: [main, key], runs: [] })),
    ];
    // An untimed start brings each server's files into the page cache.
    for (const lane of lanes) await timeStart(lane);
    for (let round = 0; round < rounds; round++) {
      for (const lane of lanes) lane.runs.push(await timeStart(lane));
    }
    return {
      bundleBytes: statSync(bundle).size,
      mercuriusBundleBytes: statSync(mercuriusBundle).size,
      milliseconds: Object.fromEntries(lanes.map(({ key, runs }) => [key, median(runs)])),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Builds in a project that depends on subgraft, and writes to a folder with no node_modules. */
function buildBundle(folder) {
  const project = join(folder, "project");
  const packages = join(project, "node_modules");
  mkdirSync(packages, { recursive: true });
  symlinkSync(repository, join(packages, "subgraft"));
  for (const name of [
    "class-validator",
    "esbuild",
    "graphql",
    "reflect-metadata",
    "type-graphql",
  ]) {
    symlinkSync(join(repository, "node_modules", name), join(packages, name));
  }
  for (const name of ["dist", "shop"]) {
    cpSync(join(repository, "bench", name), join(project, name), { recursive: true });
  }
  writeFileSync(join(project, "package.json"), "{}");

  const bundle = join(folder, "server.js");
  const command = [join(repository, "dist/cli/main.js"), "build", "dist/subgraft-module.mjs"];
  execFileSync(process.execPath, [...command, "--out", bundle], {
    cwd: project,
    env: environment,
    stdio: ["ignore", 2, 2],
  });
  return bundle;
}

/** One minified CommonJS file from esbuild, as subgraft's is. */
function bundleMercurius(folder) {
  const outfile = join(folder, "mercurius.js");
  const contents = `require("./mercurius.mjs").start({ port: Number(process.env.PORT) });`;
  buildSync({
    stdin: { contents, resolveDir: join(repository, "bench/dist") },
    outfile,
    bundle: true,
    minify: true,
    platform: "node",
    logLevel: "error",
  });
  return outfile;
}

async function timeStart({ key, args }) {
  const port = await freePort();
  const started = performance.now();
  const child = spawn(process.execPath, args, {
    env: { ...environment, HOST: "127.0.0.1", PORT: String(port) },
    stdio: ["ignore", "ignore", 2],
  });
  try {
    while (!(await answers(key, `http://127.0.0.1:${port}/graphql`))) {
      if (child.exitCode !== null || performance.now() - started > deadlineMs) {
        throw new Error(`${key} did not start; its output is above.`);
      }
      await sleep(pollMs);
    }
    const milliseconds = performance.now() - started;
    console.error(`First answer, ${key}: ${Math.round(milliseconds)} ms`);
    return milliseconds;
  } finally {
    await stop(child);
  }
}

async function answers(key, url) {
  try {
    await checkReplies(key, url, workloads["entities-1"]);
    return true;
  } catch (error) {
    if (error.code === "ECONNREFUSED") return false;
    throw error;
  }
}
