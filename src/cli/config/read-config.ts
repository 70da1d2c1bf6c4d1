import { dirname, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { isFile } from "../../common/files/file-stamp";
import { recordInput } from "../../common/files/inputs";
import { decodeText, readTextFile } from "../../common/files/read-text-file";
import type { SupergraphConfig } from "./config";
import { parseConfig } from "./parse-config";

/** The `--config` option of every command that has one. */
export const configOption = {
  value: "FILE",
  help: "The supergraph's config, or - for standard input. Default: supergraph.yaml.",
} as const;

export const contractOptions = {
  "include-tag": {
    value: "TAG",
    repeatable: true,
    help: "Show clients only the types and fields that have this @tag.",
  },
  "exclude-tag": { value: "TAG", repeatable: true, help: "Hide whatever has this @tag." },
} as const;

/** The config, with the contract that the options ask for. */
export async function readConfigWithContract(options: {
  readonly config: string | undefined;
  readonly "include-tag": string[];
  readonly "exclude-tag": string[];
}): Promise<SupergraphConfig> {
  const { "include-tag": include, "exclude-tag": exclude } = options;
  const contract = include.length + exclude.length > 0 ? { include, exclude } : undefined;
  return { ...(await readConfig(options.config)), contract };
}

/** Reads the config that `--config` names, or the one in the working directory. */
export async function readConfig(option: string | undefined): Promise<SupergraphConfig> {
  if (option !== "-") return readConfigFile(option ?? defaultFile());
  const name = "standard input";
  // Standard input may be redirected from a file, which must not be overwritten.
  recordInput("/dev/stdin");
  return parseConfig(decodeText(await buffer(process.stdin), name), name, process.cwd());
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
