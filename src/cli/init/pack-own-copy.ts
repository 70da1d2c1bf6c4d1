import { execSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, UsageError } from "../../common/command-errors";

/** The tarball of the copy of subgraft in this folder, as it is built now. */
export function packOwnCopy(folder: string): Buffer {
  const stage = mkdtempSync(join(tmpdir(), "subgraft-pack-"));
  try {
    // Packing the folder itself would run `prepare`, which rebuilds a checkout while it is in use,
    // and fails in an installed copy.
    const { scripts, ...manifest } = JSON.parse(
      readFileSync(join(folder, "package.json"), "utf8"),
    ) as { scripts: unknown; files: string[] };
    writeFileSync(join(stage, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
    for (const entry of [...manifest.files, "README.md", "LICENSE"]) {
      const path = join(folder, entry);
      if (existsSync(path))
        cpSync(path, join(stage, entry), { recursive: true, dereference: true });
    }
    execSync("npm pack --offline --no-update-notifier --loglevel=error --pack-destination=.", {
      cwd: stage,
      stdio: "pipe",
    });
    const tarball = readdirSync(stage).find((name) => name.endsWith(".tgz"));
    if (!tarball) throw new Error("npm pack wrote no tarball.");
    return readFileSync(join(stage, tarball));
  } catch (error) {
    throw new UsageError(
      `Cannot pack ${folder} for the new project, so nothing was written. Is npm on the PATH?\n` +
        messageOf(error),
    );
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
