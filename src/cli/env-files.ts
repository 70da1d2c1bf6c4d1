import { resolve } from "node:path";
import { isDeepStrictEqual, parseEnv } from "node:util";
import { isFile } from "../common/files/file-stamp";
import { readTextFile } from "../common/files/read-text-file";
import type { ParsedArguments } from "./command";
import type { envOptions } from "./shared-options";

/** Puts the variables of the files that the options name into `process.env`. */
export function loadEnvFiles(options: ParsedArguments<typeof envOptions>["options"]): EnvFiles {
  const files = new EnvFiles(options["env-file"], options["env-file-if-exists"]);
  files.load();
  return files;
}

export class EnvFiles {
  readonly paths: readonly string[];
  private values: NodeJS.Dict<string> = {};
  private readonly realNames = new Set(Object.keys(process.env));

  constructor(
    private readonly required: readonly string[] = [],
    private readonly optional: readonly string[] = [],
  ) {
    this.paths = [...required, ...optional].map((path) => resolve(path));
  }

  /** Returns whether the files have changed. */
  load(): boolean {
    const all = [...this.required, ...this.optional.filter(isFile)].flatMap(readVariables);
    const values = Object.assign({}, ...all) as NodeJS.Dict<string>;
    if (isDeepStrictEqual(values, this.values)) return false;
    for (const name of Object.keys({ ...this.values, ...values })) {
      if (this.realNames.has(name)) continue;
      if (name in values) process.env[name] = values[name];
      else delete process.env[name];
    }
    this.values = values;
    return true;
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
