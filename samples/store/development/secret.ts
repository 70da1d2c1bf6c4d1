// The key of the tokens, for development. With TOKEN_SECRET set, none of this runs.
import { randomBytes } from "node:crypto";
import { linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

export function dataFolder(): string {
  return resolve(process.env.STORE_DATA || join(__dirname, "..", ".data"));
}

/** Each subgraph is a process of its own, and all must end up with the first one's secret. */
export function localSecret(): string {
  const file = join(dataFolder(), "token-secret");
  const draft = `${file}.${process.pid}`;
  mkdirSync(dataFolder(), { recursive: true });
  writeFileSync(draft, randomBytes(32).toString("base64url"), { mode: 0o600 });
  try {
    // Unlike a write, a link is never seen half done, and unlike a rename it replaces nothing.
    linkSync(draft, file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  } finally {
    rmSync(draft);
  }
  return readFileSync(file, "utf8");
}
