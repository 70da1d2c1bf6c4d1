import type { BuildOptions } from "esbuild";
import type { ModuleFormat } from "../loader/swc";

/** Whether Node was started with the bundle, as opposed to a file that imports it. */
export const isMainVariable = "__subgraftMain";

/** A bundle mixes ESM and CommonJS code, so each format gets shims for the other's globals. */
export const formatOptions: Record<ModuleFormat, BuildOptions> = {
  module: {
    format: "esm",
    banner: {
      js:
        'import { createRequire as __subgraftCreateRequire } from "node:module";' +
        "var require = __subgraftCreateRequire(import.meta.url)," +
        " __filename = import.meta.filename, __dirname = import.meta.dirname," +
        ` ${isMainVariable} = (() => { try { return require.resolve(process.argv[1]) === __filename; } catch { return false; } })();`,
    },
  },
  commonjs: {
    format: "cjs",
    define: { "import.meta": "__subgraftMeta" },
    banner: {
      js:
        '"use strict";' +
        'var __subgraftMeta = { url: require("node:url").pathToFileURL(__filename).href, filename: __filename, dirname: __dirname },' +
        ` ${isMainVariable} = require.main === module;`,
    },
  },
};
