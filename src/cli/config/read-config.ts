import { dirname, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { isFile } from "../../common/files/file-stamp";
import { recordInput } from "../../common/files/inputs";
import { decodeText, readTextFile } from "../../common/files/read-text-file";
import type { SupergraphConfig } from "./config";
import { parseConfig } from "./parse-config";

/** The config that `--config` names or the working directory has, with the contract of the tags. */
export async function readConfig(options: {
  readonly config: string | undefined;
  readonly "include-tag"?: string[];
  readonly "exclude-tag"?: string[];
}): Promise<SupergraphConfig> {
  const { config, "include-tag": include = [], "exclude-tag": exclude = [] } = options;
  const contract = include.length + exclude.length > 0 ? { include, exclude } : undefined;
  if (config !== "-") return { ...readConfigFile(config ?? defaultFile()), contract };
  const name = "standard input";
  // Standard input may be redirected from a file, which must not be overwritten.
  recordInput("/dev/stdin");
  const text = decodeText(await buffer(process.stdin), name);
  return { ...parseConfig(text, name, process.cwd()), contract };
}

export function readConfigFile(path: string): SupergraphConfig {
  const file = resolve(path);
  const text = readTextFile(file, "the config");
  return { file, ...parseConfig(text, displayPath(file), dirname(file)) };
}

function defaultFile(): string {
  const file = ["supergraph.yaml", "supergraph.yml"].find(isFile);
  if (file) return file;
  throw new UsageError(
    "There is no supergraph.yaml in this folder. Name the config with --config FILE, " +
      "or start a project with: subgraft init",
  );
}
