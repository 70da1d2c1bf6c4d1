import type { Subgraph } from "../model/subgraph";
import {
  type HandlerOptions,
  type ServerOptions,
  Service,
  settleHandlerOptions,
} from "../server/internal";
import { assertOptions, isRecord } from "../common/option-checks";
import type { SubscriptionWatch } from "./subscription-watch";

/** The options of `serveSubgraph`. Those about the port and the process have no effect. */
export interface TestServerOptions<Context extends object = object> extends Omit<
  ServerOptions<Context>,
  "context"
> {
  /** The context, or a function that makes it as for `serveSubgraph`. Default: an empty object. */
  context?: HandlerOptions<Context>["context"] | Context;
}

/** Checks the options, and starts the server that production would run, short of its port. */
export function hostSubgraph(
  subgraph: Subgraph,
  options: TestServerOptions,
  watch: SubscriptionWatch,
  adjustContext = (make: HandlerOptions["context"]): HandlerOptions["context"] => make,
): Promise<Service> {
  if (!isRecord(options)) assertOptions(options, {});
  const { port, host, path, stopOnSignals, context, ...rest } = options as TestServerOptions;
  const make = (isRecord(context) ? () => context : context) as HandlerOptions["context"];
  const config = settleHandlerOptions(subgraph, { ...rest, context: make });
  return Service.start({
    ...config,
    subgraph: watch.watch(subgraph),
    context: adjustContext(make),
  });
}

/** The header by which a gateway would get past the subgraph's `gatewaySecret`. */
export function secretHeaderOf(options: TestServerOptions): Record<string, string> {
  const [secret] = [options.gatewaySecret].flat();
  return secret === undefined
    ? {}
    : { [options.gatewaySecretHeader ?? "x-gateway-secret"]: secret };
}
