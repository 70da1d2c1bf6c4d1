/** An expected failure, which is printed without a stack trace. */
export abstract class CommandError extends Error {
  abstract readonly exitCode: 1 | 2;
}

/** An error in a schema, or in a module that builds one. */
export class SchemaError extends CommandError {
  override readonly name = "SchemaError";
  readonly exitCode = 1;
}

/** An error in the arguments or the config, or in a file, port or URL that they name. */
export class UsageError extends CommandError {
  override readonly name = "UsageError";
  readonly exitCode = 2;
}

export function messageOf(error: unknown): string {
  const message = (error as Partial<Error> | null | undefined)?.message;
  return typeof message === "string" ? message : String(error);
}

/** The `code` of one of Node's own errors, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}
