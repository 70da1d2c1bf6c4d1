// How code that is built before any server exists finds the logger of the server that runs it.
import type { GraphQLSchema } from "graphql";

interface WarningLogger {
  warn(message: string): void;
}

const loggers = new WeakMap<GraphQLSchema, WarningLogger>();

export function setLogger(schema: GraphQLSchema, logger: WarningLogger): void {
  loggers.set(schema, logger);
}

/** The console, if another server than subgraft's runs the schema. */
export function loggerOf(schema: GraphQLSchema): WarningLogger {
  return loggers.get(schema) ?? console;
}

/** What `util.inspect` prints in place of a client's input. */
export const hiddenInput = "[input, not shown]";
