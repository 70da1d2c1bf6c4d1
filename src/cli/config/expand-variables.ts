import { resolve } from "node:path";
import { UsageError } from "../../common/command-errors";
import { isFile } from "../../common/files/file-stamp";
import { readTextFile } from "../../common/files/read-text-file";

/** Expands `${env.NAME}` and `${file.PATH}`, each with an optional `:-default`. `$$` is a `$`. */
export function expandVariables(text: string): string {
  return text.replace(/\$\$|\$\{([^}]*)\}/g, (_, inner: string | undefined) => {
    if (inner === undefined) return "$";
    const [, kind, name = "", fallback] = /^(env|file)\.(.+?)(?::-(.*))?$/s.exec(inner) ?? [];
    if (kind === "env") {
      const value = Object.hasOwn(process.env, name) ? process.env[name] : fallback;
      if (value !== undefined) return value;
      throw new UsageError(
        `The environment variable ${name} is not set. Set it, pass --env-file FILE, or give a default: \${env.${name}:-value}.`,
      );
    }
    if (kind === "file") {
      if (fallback !== undefined && !isFile(name)) return fallback;
      return readTextFile(resolve(name)).replace(/\n$/, "");
    }
    const suggestion = /^\w+/.exec(inner.replace(/^\s*(env[.:])?/i, ""))?.[0] ?? "NAME";
    throw new UsageError(`A variable is written \${env.${suggestion}} or \${file.PATH}.`);
  });
}
