// Prisma's install script and its CLI would download an engine from Prisma's own host. So it is
// installed in a scratch folder without scripts, and `generate` is given a stub, which it never runs.
import { execFile } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { createFolder } from "../../cli/run-cli";
import { npmInstall, shellWith } from "../installing";
import { versions } from "../versions";

const packages = ["prisma", "@prisma/client", "@prisma/adapter-pg"].map(
  (it) => `${it}@${versions.prisma}`,
);

/** Gives the folder. Its client is in `client/`. */
export async function generatePrismaClient() {
  const folder = createFolder({ "package.json": {} });
  await npmInstall(folder, ["--ignore-scripts", ...packages]);
  cpSync(join(__dirname, "schema.prisma"), join(folder, "schema.prisma"));
  const stub = join(folder, "no-engine");
  writeFileSync(stub, "#!/bin/sh\nexit 1\n", { mode: 0o755 });
  await promisify(execFile)(process.execPath, ["node_modules/prisma/build/index.js", "generate"], {
    cwd: folder,
    env: {
      ...shellWith(process.execPath),
      CHECKPOINT_DISABLE: "1",
      PRISMA_SCHEMA_ENGINE_BINARY: stub,
    },
  });
  return folder;
}

export function connectPrisma(folder, connectionString, options = {}) {
  const load = createRequire(join(folder, "index.js"));
  // The adapter takes every time to be in UTC.
  const adapter = new (load("@prisma/adapter-pg").PrismaPg)({
    connectionString,
    options: "-c TimeZone=UTC",
  });
  return new (load("./client").PrismaClient)({ adapter, ...options });
}
