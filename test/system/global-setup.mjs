// Makes the folder in which the suites of one run share the packed package, tools and installs.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function globalSetup() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "subgraft-run-")));
  process.env.SUBGRAFT_TEST_RUN = folder;
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
}
