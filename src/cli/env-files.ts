import { resolve } from "node:path";
import { isDeepStrictEqual, parseEnv } from "node:util";
import { isFile } from "../common/files/file-stamp";
import { readTextFile } from "../common/files/read-text-file";
import type { ParsedArguments } from "./command";

/** The options of every command that loads modules or the config. */
export const envOptions = {
  "env-file": {
    value: "FILE",
    repeatable: true,
    help: "Load environment variables from this file; existing ones win. Repeatable.",
  },
  "env-file-if-exists": {
    value: "FILE",
    repeatable: true,
    help: "Like --env-file, but the file may be missing.",
  },
} as const;

/** Puts the variables of the files that the options name into `process.env`. */
export function loadEnvFiles(options: ParsedArguments<typeof envOptions>["options"]): EnvFiles {
  const files = new EnvFiles(options["env-file"], options["env-file-if-exists"]);
  files.load();
  return files;
}

export class EnvFiles {
  readonly paths: readonly string[];
  /** Incremented whenever a load changes a variable. */
  version = 0;
  private values: NodeJS.Dict<string> = {};
  private readonly realNames = new Set(Object.keys(process.env));

  constructor(
    private readonly required: readonly string[] = [],
    private readonly optional: readonly string[] = [],
  ) {
    this.paths = [...required, ...optional].map((path) => resolve(path));
  }

  load(): void {
    const all = [...this.required, ...this.optional.filter(isFile)].flatMap(readVariables);
    const values = Object.assign({}, ...all) as NodeJS.Dict<string>;
    if (isDeepStrictEqual(values, this.values)) return;
    for (const name of Object.keys({ ...this.values, ...values })) {
      if (this.realNames.has(name)) continue;
      if (name in values) process.env[name] = values[name];
      else delete process.env[name];
    }
    this.values = values;
    this.version++;
  }
}

const assignment =
  /^[^\S\n]*(?:export[ \t]+)?([^\s=#]+)[ \t]*=[ \t]*("[^"]*"|'[^']*'|`[^`]*`|[^\n#]*)/gm;

/** Node is given one variable at a time. Its versions lose the next one after various blanks. */
function readVariables(path: string): object[] {
  return [...readTextFile(path, "the env file").matchAll(assignment)].map(([, name, value]) =>
    parseEnv(`${name}=${value!.trim()}\n`),
  );
}
