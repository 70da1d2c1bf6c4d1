// Compares the built package's types and command line with the reports in api/.
// With --update it rewrites the reports.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";

process.chdir(`${import.meta.dirname}/..`);
const require = createRequire(import.meta.url);
const fresh = mkdtempSync(join(tmpdir(), "subgraft-api-"));
const silent = { default: { logLevel: "none" } };

function configOf(name, file, files) {
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve("package.json"),
    configObject: {
      projectFolder: resolve("."),
      mainEntryPointFilePath: resolve(file),
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            target: "es2022",
            module: "node16",
            skipLibCheck: true,
            types: ["node"],
          },
          files,
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: fresh,
        reportTempFolder: join(fresh, "temp"),
        // A type that an export mentions is promised too, though it cannot be imported.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
}

/** One program holds all entries, so the declarations that they share are read once. */
function reportTypes(entries) {
  const files = entries.map(([, file]) => file);
  const configs = entries.map(([name, file]) => configOf(name, file, files));
  const compilerState = CompilerState.create(configs[0]);
  const messageCallback = (message) => (message.handled = message.logLevel !== "error");
  for (const config of configs) {
    if (!Extractor.invoke(config, { localBuild: true, compilerState, messageCallback }).succeeded)
      throw new Error(`The types of ${config.mainEntryPointFilePath} could not be read.`);
  }
}

function reportCommands() {
  const { commandList } = require("../dist/cli/command-list.js");
  const help = commandList.map(({ name }) =>
    execFileSync(process.execPath, ["dist/cli/main.js", name, "--help"], { encoding: "utf8" }),
  );
  writeFileSync(join(fresh, "commands.txt"), help.join("\n---\n\n"));
}

reportTypes(
  Object.entries(require("../package.json").exports)
    .map(([entry, target]) => [entry.slice(2) || "subgraft", target.require ?? target])
    .filter(([, file]) => file.endsWith(".js"))
    .map(([name, file]) => [name, file.replace(/js$/, "d.ts")]),
);
reportCommands();
rmSync(join(fresh, "temp"), { recursive: true });

try {
  if (process.argv.includes("--update")) {
    rmSync("api", { recursive: true, force: true });
    cpSync(fresh, "api", { recursive: true });
  } else if (
    spawnSync("git", ["--no-pager", "diff", "--no-index", "api", fresh], { stdio: "inherit" })
      .status !== 0
  ) {
    console.error(
      "The public API differs from api/. If no program breaks by it, run: npm run api -- --update",
    );
    process.exitCode = 1;
  }
} finally {
  rmSync(fresh, { recursive: true });
}
