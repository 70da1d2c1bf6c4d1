/** The part of `console`, pino or winston that the server writes to. */
export interface Logger {
  debug(message: unknown): void;
  info(message: unknown): void;
  warn(message: unknown): void;
  /** Declare the second parameter to get what was thrown. pino gets that as `err`. */
  error(message: unknown, error?: unknown): void;
}
