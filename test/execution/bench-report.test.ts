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

function savedRun(ratio) {
  const figures = (perSecond) => ({ perSecond, p99Ms: 1, cpuMicros: 1, peakMb: 1 });
  const results = {
    machine: { versions: {} },
    settings: {},
    throughput: { "entities-100": { subgraft: figures(1000 * ratio), mercurius: figures(1000) } },
  };
  const file = join(folder, `${ratio}.json`);
  writeFileSync(file, JSON.stringify(results));
  return file;
}

test.each([
  [1.6, 0, /100 entities \| +1\.60 \| +≥ 1\.5 \| +yes/],
  [1.4, 1, /100 entities \| +1\.40 \| +≥ 1\.5 \| +\*\*no/],
])("--check judges a ratio of %d, and no target that was not measured", (ratio, status, row) => {
  const result = bench("--from", savedRun(ratio), "--check");
  expect(result.stdout).toMatch(row);
  expect(result.stdout).not.toContain("fastest peer");
  expect(result.status).toBe(status);
});

test("a partial run is kept out of the docs", () => {
  const { status, stderr } = bench("--from", savedRun(2), "--docs");
  expect([status, stderr]).toEqual([2, expect.stringContaining("every part, peer and workload")]);
});

test("an unknown peer is refused with the known ones", () => {
  const { status, stderr } = bench("--peers", "yoga");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/mercurius.*not "yoga"/)]);
});
