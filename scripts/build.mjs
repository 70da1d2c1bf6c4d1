// Compiles src/ into dist/ and copies the files that are not TypeScript beside the output.
// Type errors are `npm run typecheck`'s job.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, rmSync } from "node:fs";
import { createRequire } from "node:module";

process.chdir(`${import.meta.dirname}/..`);
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
cpSync("src", "dist", { recursive: true, filter: (path) => !/\.[cm]?ts$/.test(path) });
if (existsSync("dist/cli/main.js")) chmodSync("dist/cli/main.js", 0o755);
