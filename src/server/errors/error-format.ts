import { inspect } from "node:util";
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { toGraphQLError } from "./errors";
import type { HandlerOptions, Logger } from "../options/options";
import { badResult, isScalarFault } from "./result-faults";

/** Turns an error into what the client gets. Every transport and route goes through it. */
export type ErrorFormatter = (error: unknown) => GraphQLFormattedError;

export interface ErrorFormatConfig {
  /** Names the server in the log. */
  readonly name: string;
  readonly mask: boolean;
  readonly stackTraces: boolean;
  readonly formatError: HandlerOptions["formatError"];
  readonly logger: Logger;
}

const internalCode = "INTERNAL_SERVER_ERROR";

/** All that a client learns of a failure that it should not see. */
export const internalError: GraphQLFormattedError = {
  message: "Internal server error",
  extensions: { code: internalCode },
};

export function createErrorFormatter(config: ErrorFormatConfig): ErrorFormatter {
  const { name, mask, stackTraces, formatError, logger } = config;
  // A batch that fails gives one error to thousands of entries; the log needs it once.
  let lastLogged: unknown;

  function log(error: GraphQLError): void {
    const cause = error.originalError ?? error;
    if (cause === lastLogged) return;
    lastLogged = cause;
    queueMicrotask(() => (lastLogged = undefined));
    const place = error.path ? ` at ${error.path.join(".")}` : "";
    logger.error(`Unexpected error in ${name}${place}: ${inspect(cause)}`);
  }

  function describe(error: GraphQLError): GraphQLFormattedError {
    if (mask && !isExpected(error)) {
      log(error);
      return { ...error.toJSON(), ...internalError, extensions: { code: internalCode } };
    }
    const { http, ...extensions } = error.extensions;
    extensions.code ??= internalCode;
    if (stackTraces) extensions.stacktrace = error.stack?.split("\n");
    return { ...error.toJSON(), extensions };
  }

  return (error) => {
    const formatted = describe(toGraphQLError(error));
    try {
      return formatError?.(formatted, error) ?? formatted;
    } catch (failure) {
      logger.error(`formatError of ${name} threw: ${inspect(failure)}`);
      return internalError;
    }
  };
}

function isExpected(error: GraphQLError): boolean {
  const cause = error.originalError ?? error;
  if (isScalarFault(cause)) return false;
  if ((error.extensions.code ?? internalCode) !== internalCode) return true;
  return cause instanceof GraphQLError && !badResult.test(cause.message);
}
