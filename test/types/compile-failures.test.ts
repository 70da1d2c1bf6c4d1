import { spawnSync } from "node:child_process";
import flags from "../../scripts/v8-flags.cjs";

test("the compiler refuses each marked mistake, and accepts the rest", () => {
  const tsc = spawnSync(
    process.execPath,
    [...flags, require.resolve("typescript/bin/tsc"), "-p", __dirname],
    { encoding: "utf8" },
  );
  expect([tsc.stdout, tsc.status]).toEqual(["", 0]);
}, 120_000);
