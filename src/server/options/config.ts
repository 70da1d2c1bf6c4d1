import type { IncomingHttpHeaders } from "node:http";
import type { ApolloServerPlugin } from "@apollo/server";
import {
  type ExecutionArgs,
  type ExecutionResult,
  isSchema,
  NoSchemaIntrospectionCustomRule,
  type ValidationRule,
} from "graphql";
import { assertGraphqlVersion, assertSameGraphql } from "../../common/graphql-install";
import type { Budget } from "../../execution";
import type { Observer } from "../../execution/observer";
import { isPromiseLike } from "../../common/promises";
import type { Subgraph } from "../../model/subgraph";
import { createErrorFormatter, type ErrorFormatter } from "../errors/error-format";
import { createSecretCheck, defaultSecretHeader } from "../gateway-secret";
import { type HealthConfig, resolveHealthOptions } from "../health";
import { type Limits, resolveLimits } from "../limits/limits";
import { createRecorder, type Recorder } from "../recorder";
import { type PersistedQueries, resolvePersistedQueries } from "../persisted-queries";
import { isRecord } from "../../common/instances";
import {
  aBoolean,
  aDuration,
  aFunction,
  aListOf,
  anObject,
  assertOptions,
  aStringLike,
  type Expectation,
} from "../../common/option-checks";
import { type Logger, toServerLogger } from "../logger";
import type { HandlerOptions } from "./options";

export type BudgetedArgs = Omit<ExecutionArgs, "schema"> & {
  readonly budget: Budget;
  readonly observer?: Observer;
};

export interface HandlerConfig {
  readonly subgraph: Subgraph;
  readonly context: HandlerOptions["context"];
  /** Absent if there is no secret. */
  readonly hasValidSecret: ((headers: IncomingHttpHeaders) => boolean) | undefined;
  /** In lower case. */
  readonly secretHeader: string;
  readonly limits: Limits;
  readonly formatError: ErrorFormatter;
  readonly validationRules: readonly ValidationRule[];
  readonly plugins: readonly ApolloServerPlugin<object>[];
  readonly persistedQueries: PersistedQueries;
  readonly compile: boolean;
  /** Replaces the schema's own executor. The gateway sets it. */
  readonly execute?: (args: BudgetedArgs) => ExecutionResult | Promise<ExecutionResult>;
  /** Replaces graphql-js's `createSourceEventStream`. Each event is `execute`'s `rootValue`. */
  readonly subscribe?: (args: ExecutionArgs) => Promise<AsyncIterable<unknown> | ExecutionResult>;
  readonly health: HealthConfig;
  /** Absent if there is no `onOperation` and no tracing. */
  readonly startRecord: Recorder | undefined;
  readonly socketOrigins: readonly string[];
  /** Absent if callbacks are off. */
  readonly callbackOrigins: readonly string[] | undefined;
  readonly drainTimeoutMs: number;
  readonly logger: Logger;
}

const isSecret = (value: unknown): boolean =>
  typeof value === "string" && /^[!-~]([ -~]*[!-~])?$/.test(value);

export const handlerExpectations: Record<keyof HandlerOptions, Expectation> = {
  context: aFunction,
  gatewaySecret: [
    "printable ASCII text that is not empty and has no space at either end, or an array of such",
    (value: unknown): boolean =>
      Array.isArray(value) ? value.length > 0 && value.every(isSecret) : isSecret(value),
  ],
  gatewaySecretHeader: aStringLike("the name of a header", /^[\w-]+$/),
  limits: anObject,
  maskErrors: aBoolean,
  formatError: aFunction,
  introspection: aBoolean,
  validationRules: aListOf("functions", aFunction[1]),
  plugins: aListOf("Apollo Server plugins", isRecord),
  persistedQueries: [
    "false or an object",
    (value: unknown): boolean => value === false || isRecord(value),
  ],
  compile: aBoolean,
  health: anObject,
  onOperation: aFunction,
  openTelemetry: aBoolean,
  socketOrigins: aListOf(
    'origins such as "https://app.example.com"',
    (value: unknown): boolean => typeof value === "string" && /^[\w+.-]+:\/\/[^/*\s]+$/.test(value),
  ),
  subscriptionCallback: ['an object such as { origins: ["http://router:4000"] }', isRecord],
  drainTimeoutMs: aDuration,
  logger: [
    "an object with the methods debug, info, warn and error",
    (value: unknown): boolean =>
      isRecord(value) &&
      ["debug", "info", "warn", "error"].every((level) => typeof value[level] === "function"),
  ],
};

/** Checks the options and fills in the defaults. A host with more options passes its own table. */
export function resolveHandlerOptions<Context extends object>(
  subgraph: Subgraph,
  given: HandlerOptions<Context>,
  expectations: Record<string, Expectation> = handlerExpectations,
): HandlerConfig {
  assertSubgraph(subgraph);
  assertOptions(given, expectations);
  // From here on the context is only passed along, so its type no longer matters.
  const options = given as unknown as HandlerOptions;
  const { gatewaySecret, gatewaySecretHeader = defaultSecretHeader } = options;
  const logger = toServerLogger(options.logger ?? console);
  const production = process.env.NODE_ENV === "production";
  if (production && "gatewaySecret" in options && gatewaySecret === undefined) {
    throw new TypeError(
      'The option "gatewaySecret" is undefined, which would let everyone in. ' +
        "Set the variable that it comes from, or leave the option out.",
    );
  }
  const mask = options.maskErrors ?? production;
  return {
    subgraph,
    context: options.context,
    hasValidSecret:
      gatewaySecret === undefined
        ? undefined
        : createSecretCheck(gatewaySecretHeader, [gatewaySecret].flat()),
    secretHeader: gatewaySecretHeader.toLowerCase(),
    limits: resolveLimits(options.limits),
    formatError: createErrorFormatter({
      name: subgraph.name,
      mask,
      stackTraces: !mask && !production && process.env.NODE_ENV !== "test",
      formatError: options.formatError,
      logger,
    }),
    validationRules: [
      ...((options.introspection ?? !production) ? [] : [NoSchemaIntrospectionCustomRule]),
      ...(options.validationRules ?? []),
    ],
    plugins: (options.plugins ?? []) as ApolloServerPlugin<object>[],
    persistedQueries: resolvePersistedQueries(options.persistedQueries),
    compile: options.compile ?? true,
    health: resolveHealthOptions(options.health),
    startRecord: createRecorder(subgraph.name, options, logger),
    socketOrigins: options.socketOrigins ?? [],
    callbackOrigins: options.subscriptionCallback && resolveOrigins(options.subscriptionCallback),
    drainTimeoutMs: options.drainTimeoutMs ?? 10_000,
    logger,
  };
}

function resolveOrigins(options: NonNullable<HandlerOptions["subscriptionCallback"]>): string[] {
  const isOrigin = (value: unknown): boolean =>
    typeof value === "string" &&
    /^https?:\/\/[^/\\*@?#\s]+\/?$/i.test(value) &&
    URL.canParse(value);
  const origins = aListOf('origins such as "http://router:4000", with no path', isOrigin);
  assertOptions(
    { ...options, origins: options.origins ?? null },
    { origins },
    "subscriptionCallback.",
  );
  return options.origins.map((origin) => new URL(origin).origin);
}

function assertSubgraph(subgraph: Subgraph): void {
  assertGraphqlVersion();
  assertSameGraphql(subgraph?.schema);
  if (isSchema(subgraph?.schema)) return;
  const remedy = isPromiseLike(subgraph) ? "Await it first." : "Pass what buildSubgraph returns.";
  throw new TypeError(`The first argument is not a subgraph. ${remedy}`);
}
