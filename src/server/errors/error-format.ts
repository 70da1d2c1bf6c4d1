import type { GraphQLError, GraphQLFormattedError } from "graphql";
import { isGraphQLError } from "../../common/graphql-install";
import { isScalarError, restoreLocations } from "../../execution";
import { toGraphQLError } from "./errors";
import type { Logger } from "../logger";
import type { HandlerOptions } from "../options/options";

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
/**
 * graphql-js's errors about a resolver's result. They quote the value, which may be a whole row.
 */
const badResult = /^(Enum )?\S+ cannot represent |^Expected value of type "|^Abstract type "/;
const loggedPerResult = 10;

/** What a client gets in place of a masked error. */
export const internalError: GraphQLFormattedError = {
  message: "Internal server error",
  extensions: { code: internalCode },
};

export function createErrorFormatter(config: ErrorFormatConfig): ErrorFormatter {
  const { name, mask, stackTraces, formatError, logger } = config;
  // The errors of one result are formatted in one go. A batch that fails gives one error to
  // thousands of entries, and the log needs it once.
  const causes = new Set<unknown>();

  function log(what: string, cause: unknown): void {
    if (causes.has(cause)) return;
    if (causes.size === 0) queueMicrotask(endResult);
    if (causes.add(cause).size > loggedPerResult) return;
    logger.error(what, cause);
  }

  function endResult(): void {
    const unlogged = causes.size - loggedPerResult;
    causes.clear();
    if (unlogged > 0)
      logger.error(`Unexpected errors in ${name} that were not logged: ${unlogged}.`);
  }

  function describe(error: GraphQLError): GraphQLFormattedError {
    restoreLocations(error);
    // In development the client sees all but the cause, where ORMs keep the database's error.
    if ((mask || (stackTraces && error.originalError?.cause)) && !isExpected(error)) {
      const place = error.path ? ` at ${error.path.join(".").slice(0, 1000)}` : "";
      log(`Unexpected error in ${name}${place}`, error.originalError ?? error);
      if (mask) return { ...error.toJSON(), ...internalError, extensions: { code: internalCode } };
    }
    const { http, ...extensions } = error.extensions;
    extensions.code ??= internalCode;
    if (stackTraces) extensions.stacktrace = error.stack?.split("\n");
    return { ...error.toJSON(), extensions };
  }

  return (error) => {
    try {
      const described = describe(toGraphQLError(error));
      const formatted = formatError?.(described, error) ?? described;
      // Later, what JSON cannot hold would fail a whole reply, or close a whole WebSocket.
      JSON.stringify(formatted);
      return formatted;
    } catch (failure) {
      log(`${name} could not write an error as JSON, or its formatError threw`, failure);
      return internalError;
    }
  };
}

function isExpected(error: GraphQLError): boolean {
  const cause = error.originalError ?? error;
  if (isScalarError(cause)) return false;
  if ((error.extensions.code ?? internalCode) !== internalCode) return true;
  return isGraphQLError(cause) && !badResult.test(cause.message);
}
