import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const folder = mkdtempSync(join(tmpdir(), "subgraft-bench-"));
afterAll(() => rmSync(folder, { recursive: true }));

function bench(...args) {
  const script = join(__dirname, "../../bench/run.mjs");
  return spawnSync(process.execPath, [script, ...args], { encoding: "utf8" });
}

const figures = (perSecond, cpuMicros = 1) => ({ perSecond, p99Ms: 1, cpuMicros, peakMb: 1 });
const cpu = (micros) =>
  Object.fromEntries(Object.entries(micros).map(([key, value]) => [key, figures(1, value)]));

let files = 0;
function saved(parts) {
  const file = join(folder, `${files++}.json`);
  writeFileSync(file, JSON.stringify({ machine: { versions: {} }, settings: {}, ...parts }));
  return file;
}

const savedRace = (race) => saved({ throughput: { "entities-100": race } });
const savedRun = (ratio) =>
  savedRace({ subgraft: figures(1000 * ratio), mercurius: figures(1000) });

test.each([
  [1.6, 0, /100 entities \| +1\.60 \| +≥ 1\.5 \| +yes/],
  [1.4, 1, /100 entities \| +1\.40 \| +≥ 1\.5 \| +\*\*no/],
])("--check judges a ratio of %d, and no target that was not measured", (ratio, status, row) => {
  const result = bench("--from", savedRun(ratio), "--check");
  expect(result.stdout).toMatch(row);
  expect(result.stdout).not.toContain("fastest peer");
  expect(result.status).toBe(status);
});

test("the gateway is judged against the cheapest of the others", () => {
  const gateway = cpu({ subgraft: 60, "apollo-gateway": 200, "hive-jit": 300, "hive-rust": 100 });
  const { status, stdout } = bench("--from", saved({ gateway }), "--check");
  expect(stdout).toMatch(/best other gateway's \| +0\.60 \| +≤ 0\.5 \| +\*\*no/);
  expect(status).toBe(1);
});

test("a baseline adds a target for each workload that it ran", () => {
  const baseline = { "100 entities": { subgraft: [104, 90, 130], baseline: [100, 101, 70] } };
  const { stdout } = bench("--from", saved({ baseline }));
  expect(stdout.match(/÷ the baseline.*/g)).toEqual([
    expect.stringMatching(/100 entities \| +1\.04 \| +≤ 1\.03 \| +\*\*no/),
  ]);
});

test("joined runs keep each part whole, so that no ratio spans two runs", () => {
  const first = saved({
    features: cpu({ none: 100, cacheHint: 110, authenticated: 100, plugin: 100, middleware: 100 }),
    throughput: { "entities-100": { subgraft: figures(2000), mercurius: figures(1000) } },
  });
  const { stdout } = bench("--from", first, "--from", savedRace({ subgraft: figures(3000) }));
  expect(stdout).toMatch(/A cache hint +\| +1\.10 \| +≤ 1\.2 \| +yes/);
  expect(stdout).toContain("3,000");
  expect(stdout).not.toContain("Mercurius");
});

test("runs from different machines are not joined", () => {
  const other = saved({ machine: { versions: { graphql: "17.0.0" } } });
  const { status, stderr } = bench("--from", savedRun(2), "--from", other);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/differs from .* in versions/)]);
});

test("a baseline that is not built is refused", () => {
  const { status, stderr } = bench("--baseline", folder);
  expect([status, stderr]).toEqual([2, expect.stringContaining("has no dist/index.js")]);
});

test("a partial run is kept out of the docs", () => {
  const { status, stderr } = bench("--from", savedRun(2), "--docs");
  expect([status, stderr]).toEqual([2, expect.stringContaining("every part, peer and workload")]);
});

test("an unknown peer is refused with the known ones", () => {
  const { status, stderr } = bench("--peers", "yoga");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/mercurius.*not "yoga"/)]);
});
