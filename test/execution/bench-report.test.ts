import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";

const folder = mkdtempSync(join(tmpdir(), "subgraft-bench-"));
afterAll(() => rmSync(folder, { recursive: true }));

// A copy, so that --docs writes nothing in the repository.
const root = join(__dirname, "../..");
const pages = ["README.md", "docs/reference/performance.md", "bench/README.md"];
for (const path of ["bench", ...pages]) {
  const filter = (file) => !/^bench.(node_modules|dist)/.test(relative(root, file));
  cpSync(join(root, path), join(folder, path), { recursive: true, filter });
}
symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));

function bench(...args) {
  const script = join(folder, "bench/run.mjs");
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

describe("whole runs", () => {
  const rates = (perSecond) =>
    Object.fromEntries(Object.entries(perSecond).map(([key, it]) => [key, figures(it)]));
  const each = (names, race) => Object.fromEntries(names.map((name) => [name, race]));

  /** subgraft serves 600 a second, and NestJS as many as given. */
  const headlineRun = (node, nest) => ({
    machine: { node, versions: {} },
    settings: {},
    throughput: each(
      ["entities-1", "entities-100", "entities-1000", "batched", "nested"],
      rates({ subgraft: 600, mercurius: 300, nest, floor: 900 }),
    ),
    database: each(
      ["database-entities", "database-pages"],
      rates({ subgraft: 600, kysely: 720, pothos: 200, nest, mercurius: 750, floor: 900 }),
    ),
    middleware: cpu({ none: 100, resolverMiddleware: 104, middleware: 250 }),
    startup: { milliseconds: { bundle: 90, subgraft: 50, "mercurius-bundle": 100, nest: 900 } },
  });
  const runs = [
    ...[100, 400, 500].map((nest) => headlineRun("20.1.0", nest)),
    ...[100, 100, 240].map((nest) => headlineRun("26.1.0", nest)),
  ];

  function savedIn(runs) {
    const own = join(folder, `runs-${files++}`);
    mkdirSync(own);
    runs.forEach((run, at) => writeFileSync(join(own, `${at}.json`), JSON.stringify(run)));
    return own;
  }
  const squeezed = (text) => text.replace(/ +/g, " ");

  test("--ranges gives each Node its range against the peer that was best in each run", () => {
    const { stdout, status } = bench("--ranges", savedIn(runs), "--check");
    expect(squeezed(stdout).split("\n")).toEqual(
      expect.arrayContaining([
        "| Requests a second: more is better | Compared with | Node 26 | Node 20 |",
        "| 100 entities, in memory | Mercurius, JIT or NestJS, JIT | 2.00 | 1.20–2.00 |",
        "| 20 pages from Postgres, with Drizzle | Pothos, Drizzle or NestJS, TypeORM | 2.50–3.00 | 1.20–3.00 |",
        "| 20 pages from Postgres, with Drizzle | Mercurius, SQL | 0.80 | 0.80 |",
        "| 20 pages from Postgres, with Kysely | Mercurius, SQL | 0.96 | 0.96 |",
        "| A bundle's time to its first answer | Mercurius, bundled | 0.90 | 0.90 |",
        "| CPU ÷ with nothing on: `resolverMiddlewares` | ≤ 1.1 | 1.04 | 1.04 | 6 of 6 |",
        "| Throughput ÷ the better of Pothos and NestJS: 20 pages from Postgres | ≥ 1.5 | 2.50–3.00 | 1.20–3.00 | 5 of 6 |",
      ]),
    );
    expect(status).toBe(1);
  });

  test("--docs writes all three pages, and only from whole runs", () => {
    const read = () => pages.map((page) => squeezed(readFileSync(join(folder, page), "utf8")));
    const before = read();
    const partial = savedIn([...runs, { ...runs[0], database: undefined }]);
    expect(bench("--ranges", partial, "--docs").stderr).toContain("every headline figure");
    expect(read()).toEqual(before);

    expect(bench("--ranges", savedIn(runs), "--docs").stderr).toBe("");
    expect(read()).toEqual([
      expect.stringContaining("1.2 to 3.0 times the requests of the better of Pothos and NestJS"),
      expect.stringContaining("3 runs on Node 26.1.0 or 3 runs on Node 20.1.0"),
      expect.stringContaining("| 5 of 6 |"),
    ]);
  });

  test("--docs writes a full run's tables and chart", () => {
    const race = (keys) => each(keys.split(" "), figures(1234));
    const times = { 200: 1, 2000: 9 };
    const full = saved({
      ...runs[0],
      throughput: each(
        [...Object.keys(runs[0].throughput), "entities-10000", "requires", "mutation", "guarded"],
        race("subgraft mercurius nest recipe floor"),
      ),
      features: race("none cacheHint authenticated rowGuard plugin middleware"),
      gateway: race("subgraft apollo-gateway hive-jit hive-rust"),
      startup: { ...runs[0].startup, bundleBytes: 1e6, mercuriusBundleBytes: 1e6 },
      build: { ...each(["subgraft", "linked", "recipe"], times), rebuilds: { early: 2, late: 1 } },
      memory: each(["subgraft", "recipe"], [{ operations: 5, heapMb: 1, peakMb: 1 }]),
    });
    expect(bench("--from", full, "--docs").stderr).toBe("");
    const read = (path) => squeezed(readFileSync(join(folder, path), "utf8"));
    expect(read("bench/README.md")).toContain("| subgraft, Kysely | 720 |");
    expect(read("docs/reference/performance.md")).toContain("(performance.svg)");
    expect(read("docs/reference/performance.svg")).toMatch(/Pothos, Drizzle[^]*>1,234</);
  });

  test("runs of different lengths are not mixed", () => {
    const other = { ...runs[0], settings: { seconds: 9 } };
    expect(bench("--ranges", savedIn([...runs, other])).stderr).toMatch(/differs .* in seconds/);
  });
});
