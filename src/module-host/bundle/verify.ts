import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { CommandError, SchemaError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { readTextFile } from "../../common/files/read-text-file";
import { writeFileAtomically } from "../../common/files/write-file-atomically";
import { ModuleOutline } from "../loader/outline";
import { parse } from "../loader/swc";
import type { HostedSubgraph } from "../messages";
import { inspectModule, ModuleError } from "../module-host";
import { attempt } from "../problems";

const commonJsExport = /\bmodule\.exports\s*=[^=]|\bexports\.default\s*=[^=]|^export\s*=/m;

/** The subgraph that a module exports. A program with no default export is not run to find out. */
export async function exportedSubgraph(file: string): Promise<HostedSubgraph | undefined> {
  const text = readTextFile(file);
  const hasDefault = new ModuleOutline(parse(text, file)).exports.has("default");
  if (!hasDefault && !commonJsExport.test(text)) return undefined;
  return inspectModule(file, { locate: false }).catch((error: unknown) => {
    if (error instanceof ModuleError && error.reason === "no subgraph") return undefined;
    throw error;
  });
}

/** Loads the bundle from the folder of `out`, which stays as it is, and compares its schema. */
export async function assertSameSchema(sdl: string, code: string, out: string): Promise<void> {
  const draft = join(dirname(out), `.subgraft-${randomUUID()}${extname(out)}`);
  writeFileAtomically(draft, code);
  const loaded = await attempt(() => inspectModule(draft, { locate: false })).finally(() =>
    rmSync(draft, { force: true }),
  );
  if (loaded instanceof CommandError) {
    throw new SchemaError(
      `${loaded.message.replaceAll(displayPath(draft), "The bundle")}\n` +
        `The module itself loads. In ${displayPath(dirname(out))}, the bundle must find the files that it reads ` +
        "and the packages that are external. If a package reads files of its own, pass --external NAME.",
    );
  }
  if (loaded.sdl === sdl) return;
  const [expected, actual] = [sdl.split("\n"), loaded.sdl.split("\n")];
  const line = [...expected, undefined].findIndex((text, index) => text !== actual[index]);
  throw new SchemaError(
    [
      `The bundle's schema differs from the module's, first in line ${line + 1}:`,
      `  module: ${expected[line]?.trim() ?? "(its end)"}`,
      `  bundle: ${actual[line]?.trim() ?? "(its end)"}`,
      "A schema must not depend on the time, on chance or on where files are. Import each resolver, " +
        "rather than finding it by a path.",
    ].join("\n"),
  );
}
