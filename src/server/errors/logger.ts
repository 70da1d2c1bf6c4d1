import { inspect } from "node:util";
import type { Logger } from "../options/options";

const mostCharacters = 10_000;

/**
 * The user's logger as the server calls it: `error` takes what was thrown after the message. It never
 * throws, since the log is the last resort of timers and listeners, where that would end the process.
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

/** A logger that asks for no more gets one string, since it may take nothing else. */
function logThrown(logger: Logger, message: string, thrown: unknown): void {
  const text = `${message}: ${inspect(thrown)}`;
  const write: (...args: unknown[]) => void = logger.error.bind(logger);
  // An error may quote a request, and pino would write all of it.
  if (Symbol.for("pino.serializers") in logger && text.length <= mostCharacters)
    write({ err: thrown }, message);
  else write(text.slice(0, mostCharacters), ...(takesError(logger) ? [thrown] : []));
}

function takesError(logger: Logger): boolean {
  return logger.error.length === 2;
}
