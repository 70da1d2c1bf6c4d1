import { dirname } from "node:path";
import type { Plugin } from "esbuild";
import { isFile } from "../../common/files/file-stamp";
import { isUserFile } from "../loader/project";

const nested = Symbol("nested");
const packages = /^(graphql|type-graphql|graphql-scalars|class-validator|libphonenumber-js)(\/|$)/;

/** These have no `exports` that would lead an import to their ESM copy. */
const esmCopies: readonly (readonly [RegExp, string])[] = [
  [/([\\/]node_modules[\\/]graphql[\\/].+)\.js$/, "$1.mjs"],
  [/([\\/]node_modules[\\/]class-validator[\\/])cjs(?=[\\/])/, "$1esm2015"],
];

/**
 * The packages that every subgraph has ship both formats. This gives all importers the ESM copy,
 * so that there is one copy, and what nobody uses is left out. That is a third of the bundle.
 */
export const esmPlugin: Plugin = {
  name: "subgraft-esm",
  setup(build) {
    build.onResolve(
      { filter: packages },
      async ({ path, kind, importer, resolveDir, pluginData }) => {
        if (pluginData === nested) return undefined;
        const options = { kind: "import-statement", resolveDir, pluginData: nested } as const;
        const found = await build.resolve(path, options);
        // It is an optional peer, which is loaded only for a program that has its rules.
        if (found.errors.length > 0 && path === "class-validator" && isFramework(importer))
          return { path, external: true };
        if (found.errors.length > 0 || found.external) return undefined;
        const copy = esmCopies.reduce((file, [from, to]) => file.replace(from, to), found.path);
        const file = isFile(copy) ? copy : found.path;
        // A namespace would keep every decorator, with tables of the world's phone numbers.
        const onlyValidates =
          path === "class-validator" && kind !== "import-statement" && isFramework(importer);
        return { ...found, path: file, namespace: onlyValidates ? "validate" : "file" };
      },
    );
    build.onLoad({ filter: /./, namespace: "validate" }, ({ path }) => ({
      contents: 'export { validate, validateOrReject } from "class-validator";',
      resolveDir: dirname(path),
    }));
  },
};

function isFramework(file: string): boolean {
  return (
    /[\\/](validate-arg|dist[\\/]resolvers[\\/]validation)\.js$/.test(file) && !isUserFile(file)
  );
}
