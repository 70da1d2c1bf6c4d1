import { availableParallelism } from "node:os";
import { join } from "node:path";

const swc = (options) => [
  "@swc/jest",
  {
    jsc: {
      target: "es2022",
      parser: { syntax: "typescript", decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true, ...options },
    },
    module: { type: "commonjs" },
  },
];
const sources = join(import.meta.dirname, "src/").replace(/\W/g, "\\$&");

const shared = {
  testEnvironment: "<rootDir>/test/support/environment.mjs",
  transform: {
    // As tsconfig.build.json compiles them.
    [`^${sources}.+\\.ts$`]: swc({ useDefineForClassFields: false }),
    "\\.ts$|/node_modules/.+\\.js$": swc(),
  },
  // These two come only as ES modules, which Jest cannot require.
  transformIgnorePatterns: ["/node_modules/(?!arktype/|jose/)"],
  moduleNameMapper: {
    "^subgraft$": "<rootDir>/src/index.ts",
    "^subgraft/(typed|server|supergraph|testing|client)$": "<rootDir>/src/$1/index.ts",
    "^subgraft/(drizzle|kysely|prisma|typeorm)$": "<rootDir>/src/orms/$1.ts",
  },
  modulePathIgnorePatterns: ["<rootDir>/bench/"],
  setupFiles: ["reflect-metadata"],
};

export default {
  // Long enough for a busy machine. No test checks speed by its timeout.
  testTimeout: 180_000,
  // One more than the cores, since many tests wait for a timer or a socket.
  maxWorkers: availableParallelism() + 1,
  // On a busy machine, a worker with nothing left open takes seconds to free its heap and exit, and
  // Jest would kill it after half a second. The test environment is what finds leaks.
  workerGracefulExitTimeout: 60_000,
  testSequencer: "<rootDir>/test/support/sequencer.mjs",
  collectCoverageFrom: ["src/**/*.ts"],
  projects: [
    {
      ...shared,
      displayName: "default",
      testMatch: ["<rootDir>/test/**/*.test.ts"],
      testPathIgnorePatterns: ["<rootDir>/test/system/"],
    },
    // These are slow, or need PostgreSQL, Redis, Chromium or the npm registry, which .ci/run provides.
    {
      ...shared,
      displayName: "system",
      testMatch: ["<rootDir>/test/system/**/*.test.ts"],
      globalSetup: "<rootDir>/test/system/global-setup.mjs",
    },
  ],
};
