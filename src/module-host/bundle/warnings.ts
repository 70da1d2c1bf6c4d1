import { createRequire } from "node:module";
import { displayPath } from "../../common/files/display-path";
import { readTextFile } from "../../common/files/read-text-file";
import type { BundledPackage } from "./packages";

const ownLocation = /\b(__dirname|__filename|import\.meta\.(url|dirname|filename))\b/;

/** These bring instrumentations with them. */
const collections = ["@opentelemetry/auto-instrumentations-node", "@sentry/node"];
/** subgraft makes the spans of GraphQL itself, and undici reports without being patched. */
const needNoPatch = ["graphql", "undici"];

export function locationWarnings(userFiles: readonly string[]): string[] {
  return userFiles
    .filter((file) => ownLocation.test(readTextFile(file)))
    .map(
      (file) =>
        `${displayPath(file)} uses its own path, which becomes the bundle's. Copy any files that it reads.`,
    );
}

/** An instrumentation patches a package as Node loads it. It is often preloaded, and so not bundled. */
export function instrumentationWarnings(
  packages: readonly BundledPackage[],
  entry: string,
): string[] {
  const importers = [entry, ...collections.flatMap((name) => find(name, entry) ?? [])];
  const names = new Set(packages.map(({ name }) => name));
  return [...names].flatMap((name) => {
    const patch = `@opentelemetry/instrumentation-${name}`;
    const isInstalled = names.has(patch) || importers.some((importer) => find(patch, importer));
    return isInstalled && !needNoPatch.includes(name)
      ? `${patch} cannot trace ${name} inside the bundle. To keep its spans, pass --external ${name}.`
      : [];
  });
}

function find(name: string, importer: string): string | undefined {
  try {
    return createRequire(importer).resolve(name);
  } catch {
    return undefined;
  }
}
