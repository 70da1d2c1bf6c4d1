import { once } from "node:events";
import { resolve } from "node:path";
import type { GatewayOptions } from "../../supergraph";
import { defineCommand } from "../command";
import { loadEnvFiles } from "../env-files";
import { readConfig } from "../config/read-config";
import { configOption, contractOptions, envOptions } from "../shared-options";
import { DevLoop } from "../dev/dev-loop";
import { toDevConfig } from "../dev/watched-config";
import { HostPool } from "../dev/host-pool";
import { curlCommand, suggestQuery } from "../dev/suggest-query";
import { codeOf, messageOf, UsageError } from "../../common/command-errors";
import { printMessage, printResult } from "../../common/output";
import { type DevGateway, serveDevGateway } from "../../dev-page";

/** How long a reload or Ctrl-C waits for requests in flight. */
const drainTimeoutMs = 10_000;
const maxTimerMs = 2 ** 31 - 1;

export const dev = defineCommand({
  options: {
    config: configOption,
    port: { value: "N", help: "The gateway's port; 0 picks a free one. Default: PORT, else 4000." },
    wait: { value: "SECONDS", help: "How long a remote subgraph may take to start. Default: 60." },
    "forward-header": {
      value: "NAME",
      repeatable: true,
      help: "Forward this header to the subgraphs, in addition to authorization and cookie.",
    },
    origin: {
      value: "URL",
      repeatable: true,
      help: "Allow browser requests from this origin, such as http://localhost:5173.",
    },
    access: {
      value: "FILE",
      help: "Enforce the access directives with the function that this module exports as access.",
    },
    "override-label": {
      value: "NAME",
      repeatable: true,
      help: "Turn on this label of a progressive @override.",
    },
    ...contractOptions,
    inspect: { help: "Open a debugger port for each module, and turn off subgraph timeouts." },
    "inspect-port": {
      value: "N",
      help: "The first debugger port. Implies --inspect. Default: 9229.",
    },
    ...envOptions,
  },
  async run({ options }) {
    const env = loadEnvFiles(options);
    const inspectPort =
      parseInteger("--inspect-port", options["inspect-port"], 65_000, 1024) ??
      (options.inspect ? 9229 : undefined);
    const port = parseInteger("--port", options.port, 65_535);
    const waitSeconds = parseInteger("--wait", options.wait, 86_400) ?? 60;
    const config = toDevConfig(await readConfig(options));
    const pool = new HostPool(env, inspectPort);
    const labels = options["override-label"];
    const gateway = await listen({
      ...pool.credentials,
      port,
      forwardHeaders: ["authorization", "cookie", ...options["forward-header"]],
      origins: options.origin,
      access: options.access ? (source) => loop.access!.call(source) : undefined,
      overrideLabels: labels.length > 0 ? labels : undefined,
      drainTimeoutMs,
      subgraphTimeoutMs: inspectPort === undefined ? undefined : maxTimerMs,
      stopOnSignals: false,
      logger: { debug() {}, info() {}, warn: log, error: log },
    });

    const loop: DevLoop = new DevLoop(config, gateway, pool, waitSeconds);
    const interrupt = abortOnSignals();
    const interrupted = once(interrupt, "abort").then(() => undefined);
    try {
      const started = loop.start(options.access && resolve(options.access));
      const supergraph = await Promise.race([started, interrupted]);
      if (!supergraph) return;
      printResult(`The gateway is at ${gateway.url}`);
      const query = await suggestQuery(supergraph, gateway.url, interrupt);
      gateway.suggest(query);
      const command = curlCommand(gateway.url, query);
      if (!interrupt.aborted) printResult(`Open it in a browser, or try:\n  ${command}`);
      await interrupted;
    } finally {
      await loop.stop();
    }
  },
});

async function listen(options: GatewayOptions): Promise<DevGateway> {
  try {
    return await serveDevGateway(options);
  } catch (error) {
    const remedy = codeOf(error) === "EADDRINUSE" ? " Set it with --port or PORT." : "";
    throw new UsageError(withFlags(error) + remedy);
  }
}

function log(message: unknown): void {
  printMessage(`[gateway] ${withFlags(message)}`);
}

/** Replaces the gateway's option names in a message with the matching flags. */
function withFlags(message: unknown): string {
  return messageOf(message)
    .replace('"forwardHeaders"', "--forward-header")
    .replace('"origins"', "--origin")
    .replace("give the gateway an `access` function", "pass --access FILE")
    .replace("list it in the gateway's option `overrideLabels`", "pass it to --override-label");
}

/**
 * The first signal shuts down gracefully. A second exits at once, and the module hosts then exit on
 * their own.
 */
function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  let firstAt = Infinity;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"]) {
    process.on(signal, () => {
      // Under npm one Ctrl-C arrives twice: from the terminal, and forwarded by npm.
      if (performance.now() - firstAt > 500) process.exit(130);
      firstAt = Math.min(firstAt, performance.now());
      controller.abort();
    });
  }
  return controller.signal;
}

function parseInteger(
  option: string,
  text: string | undefined,
  max: number,
  min = 0,
): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new UsageError(`${option} must be a whole number from ${min} to ${max}, but is "${text}".`);
}
