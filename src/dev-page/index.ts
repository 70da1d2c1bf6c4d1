import type { IncomingMessage } from "node:http";
import { stripVTControlCharacters } from "node:util";
import { isRead, pathOf } from "../server/internal";
import {
  type Gateway,
  type GatewayConfig,
  type GatewayOptions,
  MountableGateway,
  isGraphQLPath,
  listenAsGateway,
  readSupergraph,
  resolveGatewayAddress,
  resolveGatewayOptions,
} from "../supergraph/internal";
import { PageEvents } from "./page-events";
import { sendAsset, sendPage } from "./page-files";
import { sendPlan } from "./plan-route";
import { eventsPath, pagePrefix, planPath } from "./protocol";
import { RequestGuard } from "./request-guard";
import { mapSupergraph } from "./supergraph-map";
import { traceOperations } from "./trace-operations";

export interface DevGateway extends Gateway {
  /** Only the `hosted` subgraphs, which `dev` runs itself, are sent the `gatewaySecret`. */
  readonly update: (
    supergraph: Parameters<Gateway["update"]>[0],
    hosted?: readonly string[],
    mocked?: readonly string[],
  ) => Promise<void>;
  /** Sets the listener that is told which fields each fetch from a mock asked for. */
  readonly onMockedValues: (
    listener: (subgraph: string, fields: readonly string[]) => void,
  ) => void;
  /** Shows these printed problems on the page, in place of the earlier ones. */
  readonly showProblems: (problems: readonly string[]) => void;
  readonly showWarnings: (warnings: readonly string[]) => void;
  /** Suggests a query for an editor that the user has not typed in. */
  readonly suggest: (query: string) => void;
}

/** A gateway with the dev page. It listens at once, and answers 503 until its first `update`. */
export async function serveDevGateway(options: GatewayOptions): Promise<DevGateway> {
  const withSecret = resolveGatewayOptions({ introspection: true, ...options });
  const withoutSecret = resolveGatewayOptions({ ...options, gatewaySecret: undefined });
  let hosted: readonly string[] = [];
  const config: GatewayConfig = {
    ...withSecret,
    connectionTo: (name) => (hosted.includes(name) ? withSecret : withoutSecret).connectionTo(name),
  };
  const guard = new RequestGuard(resolveGatewayAddress(options).host, config.origins);
  const events = new PageEvents();
  let mocked: readonly string[] = [];
  let onMockedValues: Parameters<DevGateway["onMockedValues"]>[0] = () => {};
  const hooks = traceOperations(
    (operation) => {
      events.publish({ operation });
      for (const fetch of operation.fetches)
        if (fetch.mocked) onMockedValues(fetch.subgraph, fetch.mocked);
    },
    (subgraph) => mocked.includes(subgraph),
  );

  const service = new MountableGateway(config, hooks);
  const gateway = await listenAsGateway(service, config, options, {
    // The events hold every client's variables and results, so no other origin gets them.
    refuse: (req) => guard.refuse(req, pathOf(req).startsWith(pagePrefix) ? [] : config.origins),
    answer(req, res) {
      const path = pathOf(req);
      if (req.method === "POST" && path === planPath) sendPlan(req, res, service, config.limits);
      else if (!isRead(req)) return false;
      else if (path === eventsPath) events.connect(res);
      else if (path.startsWith(pagePrefix)) return sendAsset(res, path.slice(pagePrefix.length));
      else if (asksForPage(req)) sendPage(res);
      else return false;
      return true;
    },
    close: () => events.close(),
  });

  let started = 0;
  let shown = 0;
  return {
    ...gateway,
    async update(supergraph, hostedNow = [], mockedNow = []) {
      const turn = ++started;
      [hosted, mocked] = [hostedNow, mockedNow];
      await gateway.update(supergraph);
      // An update waits for the requests that it found in flight, so a later one can end first.
      if (turn < shown) return;
      shown = turn;
      events.publish({ map: mapSupergraph(readSupergraph(supergraph), mockedNow) });
    },
    onMockedValues: (listener) => void (onMockedValues = listener),
    showProblems: (texts) => events.publish({ problems: texts.map(stripVTControlCharacters) }),
    showWarnings: (texts) => events.publish({ warnings: texts.map(stripVTControlCharacters) }),
    suggest: (suggestion) => events.publish({ suggestion }),
  };
}

function asksForPage(req: IncomingMessage): boolean {
  return isGraphQLPath(req) && (req.headers.accept ?? "").includes("text/html");
}
