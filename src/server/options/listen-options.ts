// The options that `serveSubgraph` and `serveGateway` share because both listen on a port.
import { aBoolean, aDuration, aStringLike, type Expectation } from "../../common/option-checks";
import type { ServerOptions } from "./options";

type ListenOptions = Pick<ServerOptions, "port" | "host" | "keepAliveMs" | "stopOnSignals">;

const portRange = "a whole number from 0 to 65535";

export const listenExpectations: Record<keyof ListenOptions, Expectation> = {
  port: [portRange, isPort],
  host: aStringLike("a host name or an IP address", /^[^\s/]+$/),
  keepAliveMs: aDuration,
  stopOnSignals: aBoolean,
};

/** Options take precedence over the `PORT` and `HOST` environment variables. */
export function resolveAddress(
  { port, host }: ListenOptions,
  defaultPort: number,
): { port: number; host: string } {
  return {
    port: port ?? portFromEnvironment() ?? defaultPort,
    host: host ?? (process.env.HOST || "127.0.0.1"),
  };
}

function portFromEnvironment(): number | undefined {
  const text = process.env.PORT;
  if (!text) return undefined;
  if (/^\d+$/.test(text) && isPort(Number(text))) return Number(text);
  throw new TypeError(`PORT must be ${portRange}, but is "${text}".`);
}

function isPort(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 65535;
}
