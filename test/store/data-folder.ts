import "./native-pglite";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { blankDatabase } from "../../samples/store/development/embedded";

/**
 * A new folder for STORE_DATA; remove it afterwards. It comes with the blank database that the
 * store would spend seconds on, made once for each version of PGlite.
 */
export async function dataFolder(): Promise<string> {
  const manifest = readFileSync(
    join(require.resolve("@electric-sql/pglite"), "../../package.json"),
  );
  const version = createHash("sha256").update(manifest).digest("hex").slice(0, 12);
  const blank = await blankDatabase(
    join(__dirname, "../../node_modules/.cache/blank-store", version),
  );
  const folder = mkdtempSync(join(tmpdir(), "subgraft-store-"));
  symlinkSync(blank, join(folder, "blank"), "junction");
  return folder;
}
