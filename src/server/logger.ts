import { inspect } from "node:util";
import { hiddenInput } from "../common/log";

/** The part of `console`, pino or winston that the server writes to. */
export interface Logger {
  debug(message: unknown): void;
  info(message: unknown): void;
  warn(message: unknown): void;
  /** Declare the second parameter to get what was thrown. pino gets that as `err`. */
  error(message: unknown, error?: unknown): void;
}

const maxCharacters = 10_000;

/**
 * Wraps the user's logger so that `error` takes the thrown value as a second argument, and so that
 * it never throws: timers and listeners log as a last resort, and a throw there would end the
 * process.
 */
export function toServerLogger(logger: Logger): Logger {
  const at =
    (level: keyof Logger) =>
    (message: unknown, ...thrown: unknown[]): void => {
      try {
        if (level === "error" && thrown.length > 0) logThrown(logger, String(message), thrown[0]);
        else logger[level](message);
      } catch (failure) {
        console.error("The logger threw:", failure, "\nIt was given:", message, ...thrown);
      }
    };
  return { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };
}

/** A logger whose `error` does not declare two parameters gets a single string. */
function logThrown(logger: Logger, message: string, thrown: unknown): void {
  const text = `${message}: ${inspect(thrown)}`;
  const write: (...args: unknown[]) => void = logger.error.bind(logger);
  // A logger that writes JSON would reach what `inspect` hides.
  if (inspect(thrown, { depth: 4 }).includes(hiddenInput))
    return write(text.slice(0, maxCharacters));
  // An error may quote a request, and pino would write all of it.
  if (Symbol.for("pino.serializers") in logger && text.length <= maxCharacters)
    write({ err: thrown }, message);
  else write(text.slice(0, maxCharacters), ...(logger.error.length === 2 ? [thrown] : []));
}
