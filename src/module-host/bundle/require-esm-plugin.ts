import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Plugin } from "esbuild";

const nested = Symbol("nested");
const namesItsValue = /\bas\s*["']module\.exports["']/;

/** Under Node, `require` of a package's ES module gives its export "module.exports", if it has one. */
export const requireEsmPlugin: Plugin = {
  name: "subgraft-require-esm",
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (kind !== "require-call" || pluginData === nested || resolveDir === "") return undefined;
      const found = await build.resolve(path, { kind, resolveDir, pluginData: nested });
      if (found.errors.length > 0 || found.external || !/\.m?js$/.test(found.path))
        return undefined;
      const hasValue = namesItsValue.test(readFileSync(found.path, "latin1"));
      return hasValue ? { path: `${found.path}.cjs`, namespace: "required" } : undefined;
    });
    build.onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({
      contents: `const all = require(${JSON.stringify(path.replace(/\.cjs$/, ""))});
        module.exports = "module.exports" in Object(all) ? all["module.exports"] : all;`,
      resolveDir: dirname(path),
    }));
  },
};
