/** A failure whose message is all that the user needs: it is printed without a stack trace. */
export abstract class CommandError extends Error {
  abstract readonly exitCode: 1 | 2;
}

/** The schemas, or the modules that build them, are at fault. */
export class SchemaError extends CommandError {
  override readonly name = "SchemaError";
  readonly exitCode = 1;
}

/** The call is wrong: its arguments, its config, or a file, port or URL that it names. */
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
