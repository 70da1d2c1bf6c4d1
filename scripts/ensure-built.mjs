// Lets `npm start` and `npm test` work on a fresh clone: installs and builds what is missing or stale.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";

process.chdir(`${import.meta.dirname}/..`);

const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });
const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

if (!existsSync("node_modules/.package-lock.json")) run("npm ci --include=dev");

const built = modified("dist/index.js");
const sources = readdirSync("src", { recursive: true }).map((file) => `src/${file}`);
if (sources.some((file) => modified(file) > built)) run("npm run build");
