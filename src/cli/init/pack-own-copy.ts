import { execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { messageOf, UsageError } from "../../common/command-errors";
import { isFile, pathExists } from "../../common/files/file-stamp";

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
    // Under Yarn Plug'n'Play the folder is in a zip file, which cpSync cannot read.
    const entries = [...manifest.files, "README.md", "LICENSE"];
    for (const path of entries.flatMap((entry) => filesAt(folder, entry))) {
      mkdirSync(dirname(join(stage, path)), { recursive: true });
      writeFileSync(join(stage, path), readFileSync(join(folder, path)));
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

/** The files at or below a path in the folder, relative to the folder. */
export function filesAt(folder: string, path: string): string[] {
  if (isFile(join(folder, path))) return [path];
  const names = pathExists(join(folder, path)) ? readdirSync(join(folder, path)) : [];
  return names.flatMap((name) => filesAt(folder, join(path, name)));
}
