import { settleGatewayOptions } from "../../supergraph/gateway/config";
import { GatewayService } from "../../supergraph/gateway/gateway-service";
import type { GatewayOptions } from "../../supergraph/gateway/options";
import { type Gateway, listenAsGateway } from "../../supergraph/gateway/serve";

export interface DevGateway extends Gateway {
  /** Shows these printed problems on the page, in place of the earlier ones. */
  readonly showProblems: (problems: readonly string[]) => void;
}

/** A gateway with the dev page. It listens at once, and answers 503 until its first `update`. */
export async function serveDevGateway(options: GatewayOptions): Promise<DevGateway> {
  const config = settleGatewayOptions({ introspection: true, ...options });
  let shown: readonly string[] = [];
  const gateway = await listenAsGateway(new GatewayService(config), config, options, {
    refuse: () => undefined,
    answer(req, res) {
      if (req.method !== "GET" || !req.headers.accept?.includes("text/html")) return false;
      res.writeHead(200, { "content-type": "text/plain; charset=utf-8" }).end(shown.join("\n\n"));
      return true;
    },
    close() {},
  });
  return { ...gateway, showProblems: (problems) => void (shown = problems) };
}
