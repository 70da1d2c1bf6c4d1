// node scripts/run-tool.mjs <script> [arguments]: runs the script with the flags of v8-flags.cjs.
// NODE_OPTIONS does not take them all, and would pass them to the programs under test.
import { spawnSync } from "node:child_process";
import flags from "./v8-flags.cjs";

const args = [...flags, ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
