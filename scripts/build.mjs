// Compiles src/ into dist/, bundles the dev page, and copies the project that `init` writes.
// Type errors are `npm run typecheck`'s job.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { buildSync, transformSync } from "esbuild";
import { bundlePage } from "./bundle-page.mjs";
import flags from "./v8-flags.cjs";

process.chdir(`${import.meta.dirname}/..`);
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");

rmSync("dist", { recursive: true, force: true });
// First, because dist/index.js tells ensure-built.mjs that the build succeeded.
await bundlePage();
execFileSync(process.execPath, [...flags, tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
cpSync("src", "dist", {
  recursive: true,
  filter: (path) => !/\.[cm]?ts$|dev-page.browser$/.test(path),
});
cpSync("src/cli/init/template", "dist/cli/init/template", { recursive: true });
// type-graphql and the ORMs have an ESM and a CommonJS copy, which do not mix. So these entries are
// built for both. src/index.mts is the main entry's ESM form.
const withExtensions = (code) =>
  code.replace(
    /from "(\.[^"]+)"/g,
    (_, path) => `from "${path}.${path === "../index" ? "mjs" : "js"}"`,
  );
for (const entry of ["typed/index", "orms/drizzle", "orms/kysely", "orms/prisma", "orms/typeorm"]) {
  const source = readFileSync(`src/${entry}.ts`, "utf8");
  const { code } = transformSync(source, { loader: "ts", target: "es2022" });
  const types = readFileSync(`dist/${entry}.d.ts`, "utf8");
  writeFileSync(`dist/${entry}.mjs`, withExtensions(code));
  writeFileSync(`dist/${entry}.d.mts`, withExtensions(types));
}
// The commands need a tenth of Prettier, so that part is bundled and users install none of it.
buildSync({
  entryPoints: ["src/codegen/formatter.ts"],
  outfile: "dist/codegen/formatter.js",
  bundle: true,
  minify: true,
  platform: "node",
  banner: { js: "/*! Bundles parts of Prettier: see the prettier-* files beside this one. */" },
});
for (const notice of ["LICENSE", "THIRD-PARTY-NOTICES.md"])
  cpSync(`node_modules/prettier/${notice}`, `dist/codegen/prettier-${notice}`);
chmodSync("dist/cli/main.js", 0o755);
