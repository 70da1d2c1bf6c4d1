import { build } from "esbuild";
import { join } from "node:path";

/** Bundles code for a browser. `subgraft/client` is the built package, as a user would get it. */
export function bundleForBrowser(contents) {
  return build({
    stdin: { contents, resolveDir: __dirname, loader: "ts" },
    absWorkingDir: join(__dirname, "..", ".."),
    tsconfigRaw: {},
    platform: "browser",
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
}
