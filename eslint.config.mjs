import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of src/, top to bottom. A folder imports only from the rows below its own. */
const layers = [
  ["cli", "orms"],
  ["codegen", "dev-page", "module-host"],
  ["testing", "client"],
  ["supergraph"],
  ["server"],
  ["execution"],
  ["typed"],
  ["decorators", "descriptors"],
  ["schema"],
  ["resolvers"],
  ["entities", "connections"],
  ["batching"],
  ["caching"],
  ["model", "pubsub"],
  ["common"],
];

const throughEntries = {
  regex: "^(\\.\\./)+(server|supergraph)/(?!(index|internal)(\\.js)?$)",
  message: "Import server/ and supergraph/ through their index.ts or internal.ts.",
};

const throughReader = {
  regex: "/type-graphql/(?!reader(\\.js)?$)",
  message: "Read type-graphql's metadata through schema/type-graphql/reader.ts.",
};

const importsPointDown = layers.flatMap((row, depth) =>
  row.map((folder) => {
    const forbidden = layers
      .slice(0, folder === "client" ? layers.length : depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const regex = `^(subgraft(/|$)|(\\.\\./)+(${[...forbidden, "subgraft"].join("|")})(/|$))`;
    const message = "Imports point down the layers that CONTRIBUTING.md lists, never up or across.";
    return {
      files: [`src/${folder}/**`],
      ignores: ["src/cli/init/template/**"],
      rules: {
        "no-restricted-imports": [
          "error",
          { patterns: [{ regex, message }, throughEntries, throughReader] },
        ],
      },
    };
  }),
);

export default defineConfig(
  { ignores: ["**/dist", "coverage"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ["src/**/*.{ts,mts,tsx}"],
    ignores: ["src/cli/init/template/**"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-floating-promises": "error",
    },
  },
  { files: ["src/dev-page/browser/**"], languageOptions: { globals: globals.browser } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  importsPointDown,
);
