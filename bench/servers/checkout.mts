import { createRequire } from "node:module";
import { join } from "node:path";

/** A built subgraft uses its own checkout's graphql and type-graphql, so its classes must too. */
export function requireFrom(checkout = join(import.meta.dirname, "../..")) {
  const require = createRequire(join(checkout, "package.json"));
  require("reflect-metadata");
  return require;
}
