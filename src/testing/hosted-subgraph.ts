import type { Subgraph } from "../model/subgraph";
import {
  defaultSecretHeader,
  type HandlerOptions,
  type ServerOptions,
  MountableServer,
  resolveHandlerOptions,
} from "../server/internal";
import { isRecord } from "../common/instances";
import { assertOptions } from "../common/option-checks";
import type { SubscriptionWatcher } from "./subscription-watcher";

/** The options of `serveSubgraph`. Those about the port and the process have no effect. */
export interface TestServerOptions<Context extends object = object> extends Omit<
  ServerOptions<Context>,
  "context"
> {
  /** The context, or a function that makes it as for `serveSubgraph`. Default: an empty object. */
  context?: HandlerOptions<Context>["context"] | Context;
}

/** Checks the options, and starts the same server as in production, but without a port. */
export function hostSubgraph(
  subgraph: Subgraph,
  options: TestServerOptions,
  watch: SubscriptionWatcher,
  adjustContext = (make: HandlerOptions["context"]): HandlerOptions["context"] => make,
): Promise<MountableServer> {
  if (!isRecord(options)) assertOptions(options, {});
  const { port, host, path, keepAliveMs, stopOnSignals, context, ...rest } =
    options as TestServerOptions;
  const make = (isRecord(context) ? () => context : context) as HandlerOptions["context"];
  const config = resolveHandlerOptions(subgraph, { ...rest, context: make });
  return MountableServer.start({
    ...config,
    subgraph: watch.watch(subgraph),
    context: adjustContext(make),
  });
}

/** The header that a gateway sends to pass the subgraph's `gatewaySecret`. */
export function secretHeaderOf(options: TestServerOptions): Record<string, string> {
  const [secret] = [options.gatewaySecret].flat();
  return secret === undefined
    ? {}
    : { [options.gatewaySecretHeader ?? defaultSecretHeader]: secret };
}
