// subgraft needs one copy of graphql, of version 16. These say what to do where that is not so.
import {
  GraphQLDirective,
  GraphQLEnumType,
  type GraphQLError,
  GraphQLInputObjectType,
  GraphQLScalarType,
  GraphQLSchema,
  version,
} from "graphql";
import { UsageError } from "./command-errors";

const vitestRemedy =
  'Vitest gives your files graphql/index.mjs, while Node gives packages graphql/index.js. Add this to vitest.config.mjs: resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] }';

/** Version 17 loads and runs, but represents variables and defaults in another way. */
export function assertGraphqlVersion(): void {
  if (version.startsWith("16.")) return;
  throw new UsageError(
    `subgraft needs graphql 16, but ${version} is loaded, with which it would give wrong answers. ` +
      "Run: npm install graphql@16 (or pnpm add graphql@16, or yarn add graphql@16)",
  );
}

/** Unlike a class, this is the same in every copy. */
function tagOf(value: unknown): unknown {
  return (value as { [Symbol.toStringTag]?: unknown } | null | undefined)?.[Symbol.toStringTag];
}

/** An error is plain data, so one of any copy will do. */
export function isGraphQLError(value: unknown): value is GraphQLError {
  return tagOf(value) === "GraphQLError";
}

const classesByTag = new Map<unknown, abstract new (...args: never) => unknown>(
  Object.entries({
    GraphQLDirective,
    GraphQLEnumType,
    GraphQLInputObjectType,
    GraphQLScalarType,
    GraphQLSchema,
  }),
);

/** graphql's own check blames the install whatever the cause, and is off in production. */
export function assertSameGraphql(value: unknown): void {
  const expected = classesByTag.get(tagOf(value));
  if (!expected || value instanceof expected) return;
  const remedy = process.env.VITEST
    ? vitestRemedy
    : 'Find it with "npm ls graphql", and leave one. A bundle must hold graphql and all that imports it, or none of them.';
  throw new TypeError(
    `A ${String(tagOf(value))} comes from a second copy of graphql, and copies do not mix. ${remedy}`,
  );
}

interface VitestGlobals {
  /** Not public. If it changes, only the warning is lost. */
  __vitest_worker__?: { moduleExecutionInfo?: Map<string, unknown> };
}

let hasWarned = false;

/** A test that hands our schema to its own `printSchema` or `execute` fails where we cannot explain. */
export function warnOfVitestCopy(): void {
  const loaded = (globalThis as VitestGlobals).__vitest_worker__?.moduleExecutionInfo?.keys?.();
  if (hasWarned || ![...(loaded ?? [])].some((id) => /\/graphql\/index\.mjs$/.test(id))) return;
  hasWarned = true;
  console.warn(
    `subgraft: two copies of graphql are loaded, which causes errors about "another module or realm". ${vitestRemedy}`,
  );
}
