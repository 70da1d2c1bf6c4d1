import { assertGraphqlVersion } from "../../common/graphql-install";
import {
  defaultSecretHeader,
  handlerExpectations,
  type Limits,
  listenExpectations,
  type Logger,
  resolveAddress,
  resolveLimits,
} from "../../server/internal";
import { isRecord } from "../../common/instances";
import {
  aBoolean,
  aFunction,
  aListOf,
  anObject,
  assertOptions,
  type Expectation,
} from "../../common/option-checks";
import { isHeaderValue, isForwardableHeader } from "./headers";
import type { GatewayOptions, SubgraphConnectionOptions } from "./options";

export interface TransportConfig {
  /** The fixed headers and the secret, with names in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly timeoutMs: number;
}

export interface GatewayConfig {
  readonly forwardHeaders: readonly string[];
  readonly returnHeaders: readonly string[];
  readonly connectionTo: (subgraph: string) => TransportConfig;
  /** The subgraphs that have settings of their own. */
  readonly subgraphNames: readonly string[];
  readonly origins: readonly string[];
  readonly limits: Limits;
  readonly access: GatewayOptions["access"];
  readonly overrideLabels: GatewayOptions["overrideLabels"];
  readonly planningTimeoutMs: number;
  readonly planCacheBytes: number;
  readonly introspection: boolean | undefined;
  readonly openTelemetry: boolean;
  readonly drainTimeoutMs: number;
  readonly logger: Logger;
}

export const defaultPlanCacheBytes = 96 * 1024 * 1024;

const [, isSecretOrList] = handlerExpectations.gatewaySecret;
const isSecret = (value: unknown): boolean => typeof value === "string" && isSecretOrList(value);
const secret = "printable ASCII text that is not empty and has no space at either end";
const forwardable = "other than host, content-* and those that belong to one connection";
const headerNames = aListOf(`header names, ${forwardable}`, isForwardableHeader);
const aTimeout: Expectation = [
  "a number of milliseconds from 1 to 2147483647",
  (value) => typeof value === "number" && value >= 1 && value < 2 ** 31,
];

const expectations: Record<keyof GatewayOptions, Expectation> = {
  ...listenExpectations,
  forwardHeaders: headerNames,
  returnHeaders: aListOf(
    `header names, ${forwardable}, and other than cache-control, which is always no-store`,
    (name) => isForwardableHeader(name) && !/^cache-control$/i.test(name as string),
  ),
  gatewaySecret: [secret, isSecret],
  gatewaySecretHeader: handlerExpectations.gatewaySecretHeader,
  subgraphTimeoutMs: aTimeout,
  subgraphs: anObject,
  origins: handlerExpectations.socketOrigins,
  limits: anObject,
  access: aFunction,
  overrideLabels: [
    "an array of labels, or a function that gives one",
    (value) =>
      typeof value === "function" ||
      (Array.isArray(value) && value.every((label) => typeof label === "string")),
  ],
  planningTimeoutMs: aTimeout,
  planCacheBytes: [
    "a whole number of bytes, 1 or more",
    (value) => Number.isSafeInteger(value) && (value as number) >= 1,
  ],
  introspection: aBoolean,
  openTelemetry: aBoolean,
  drainTimeoutMs: handlerExpectations.drainTimeoutMs,
  logger: handlerExpectations.logger,
};

const connectionExpectations: Record<keyof SubgraphConnectionOptions, Expectation> = {
  headers: anObject,
  gatewaySecret: [`false, or ${secret}`, (value) => value === false || isSecret(value)],
  timeoutMs: aTimeout,
};

export function resolveGatewayOptions(options: GatewayOptions): GatewayConfig {
  assertGraphqlVersion();
  assertOptions(options, expectations);
  const subgraphs = new Map(Object.entries(options.subgraphs ?? {}));
  for (const [name, connection] of subgraphs) assertConnection(name, connection);
  const secretHeader = (options.gatewaySecretHeader ?? defaultSecretHeader).toLowerCase();
  return {
    forwardHeaders: lowerCase(options.forwardHeaders ?? ["authorization", "cookie"]),
    returnHeaders: lowerCase(options.returnHeaders ?? ["set-cookie"]),
    connectionTo(name) {
      const own = subgraphs.get(name) ?? {};
      const headers = Object.entries(own.headers ?? {});
      const gatewaySecret = own.gatewaySecret ?? options.gatewaySecret;
      if (gatewaySecret) headers.push([secretHeader, gatewaySecret]);
      return {
        headers: Object.fromEntries(headers.map(([key, value]) => [key.toLowerCase(), value])),
        timeoutMs: own.timeoutMs ?? options.subgraphTimeoutMs ?? 30_000,
      };
    },
    subgraphNames: [...subgraphs.keys()],
    origins: options.origins ?? [],
    limits: {
      ...resolveLimits(options.limits),
      // Each subscription costs a connection to a subgraph.
      socketOperations: options.limits?.socketOperations ?? 100,
    },
    access: options.access,
    overrideLabels: options.overrideLabels,
    planningTimeoutMs: options.planningTimeoutMs ?? 5000,
    planCacheBytes: options.planCacheBytes ?? defaultPlanCacheBytes,
    introspection: options.introspection,
    openTelemetry: options.openTelemetry ?? false,
    drainTimeoutMs: options.drainTimeoutMs ?? 10_000,
    logger: options.logger ?? console,
  };
}

export function resolveGatewayAddress(options: GatewayOptions): { port: number; host: string } {
  return resolveAddress(options, 4000);
}

function assertConnection(name: string, connection: SubgraphConnectionOptions): void {
  if (!isRecord(connection))
    throw new TypeError(`The option "subgraphs.${name}" must be an object.`);
  assertOptions(connection, connectionExpectations, `subgraphs.${name}.`);
  for (const [header, value] of Object.entries(connection.headers ?? {})) {
    if (isForwardableHeader(header) && isHeaderValue(value)) continue;
    // The value may be a credential, so it is not quoted.
    throw new TypeError(
      `The option "subgraphs.${name}.headers" cannot send ${JSON.stringify(header)}. It takes ` +
        `header names, ${forwardable}, each with one line of text.`,
    );
  }
}

function lowerCase(names: readonly string[]): string[] {
  return [...new Set(names.map((name) => name.toLowerCase()))];
}
