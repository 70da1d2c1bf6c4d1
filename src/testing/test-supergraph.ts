import type { Agent } from "node:http";
import { isRecord } from "../common/instances";
import { readTextFile } from "../common/files/read-text-file";
import { assertOptions, aString } from "../common/option-checks";
import type { MountableServer } from "../server/internal";
import {
  composeSupergraph,
  extractSubgraphs,
  type GatewayConfig,
  type GatewayOptions,
  MountableGateway,
  resolveGatewayOptions,
  type SubgraphFetch,
  type Supergraph,
} from "../supergraph/internal";
import { createTestClient } from "./client";
import type { TestClient } from "./client-types";
import { hostSubgraph, secretHeaderOf } from "./hosted-subgraph";
import { type TestMember, resolveMembers, type SupergraphMember } from "./members";
import { listenInMemory } from "./memory-network";
import { withoutStackTraces } from "./results";
import { SubscriptionWatcher } from "./subscription-watcher";

/** The options of `serveGateway`. Those about the port and the process have no effect. */
export type TestSupergraphOptions = GatewayOptions & {
  /**
   * A composed supergraph: the path of its file, or its SDL. Each of its subgraphs that is not listed is
   * mocked, and none of its URLs is called. Default: none.
   */
  supergraph?: string;
};

export interface FetchReport {
  /** What the gateway asked of the subgraphs for this operation, in the order of asking. */
  readonly fetches: readonly SubgraphFetch[];
}

export interface TestSupergraph extends TestClient<unknown, FetchReport> {
  /** What the subgraphs composed to. */
  readonly supergraph: Supergraph;
  /** Ends open subscriptions and stops plugins. A test that has neither need not call it. */
  stop(): Promise<void>;
}

/** Composes subgraphs, and serves them and their gateway in memory. */
export async function testSupergraph(
  subgraphs: readonly SupergraphMember[],
  options: TestSupergraphOptions = {},
): Promise<TestSupergraph> {
  if (!isRecord(options as unknown)) assertOptions(options, {});
  const { supergraph: given, ...gatewayOptions } = options;
  assertOptions({ supergraph: given }, { supergraph: aString });
  const config = resolveGatewayOptions(gatewayOptions);
  const sdl =
    given === undefined || given.includes("{") ? given : readTextFile(given, "the supergraph");
  const others = sdl === undefined ? [] : extractSubgraphs(sdl);
  if (!Array.isArray(subgraphs) || subgraphs.length + others.length === 0) {
    throw new TypeError("The first argument must be an array of at least one subgraph.");
  }
  const members = await resolveMembers(subgraphs, others);
  const supergraph = await composeSupergraph(
    members.map(({ source }, index) => ({ ...source, url: urlOf(index) })),
  );

  const watch = new SubscriptionWatcher();
  const servers: MountableServer[] = [];
  const agents = new Map<string, Agent>();
  const fetchesBySocket = new WeakMap<object, SubgraphFetch[]>();
  const gateway = new MountableGateway(withSecrets(config, members, options), {
    agentFor: (url) => agents.get(url.href)!,
    watch: (source) => (fetch) => record(fetch, fetchesBySocket.get(source.req.socket)!),
  });
  async function stop(): Promise<void> {
    await gateway.stop();
    await Promise.all(servers.map((server) => server.stop()));
  }
  try {
    for (const [index, { build, serverOptions }] of members.entries()) {
      const server = await hostSubgraph(build(supergraph.apiSchema), serverOptions, watch);
      servers.push(server);
      agents.set(urlOf(index), listenInMemory(server)());
    }
    await gateway.update(supergraph);
  } catch (error) {
    await stop();
    throw error;
  }

  const createAgent = listenInMemory(gateway);
  const client = createTestClient<unknown, FetchReport>({
    expectations: {},
    watch,
    async connect() {
      const fetches: SubgraphFetch[] = [];
      return {
        agent: createAgent((socket) => fetchesBySocket.set(socket, fetches)),
        report: { fetches },
      };
    },
  });
  return { ...client, supergraph, stop };
}

/** Never looked up: the agent decides where a connection leads. */
function urlOf(index: number): string {
  return `http://localhost/subgraphs/${index}`;
}

function record(fetch: SubgraphFetch, fetches: SubgraphFetch[]): void {
  fetches.push({ ...fetch, result: withoutStackTraces(fetch.result) });
  fetches.sort((a, b) => a.startMs - b.startMs);
}

/** Gives each subgraph the secret that it wants, unless the test says what the gateway sends. */
function withSecrets(
  config: GatewayConfig,
  members: readonly TestMember[],
  options: GatewayOptions,
): GatewayConfig {
  return {
    ...config,
    connectionTo(name) {
      const connection = config.connectionTo(name);
      const given = options.subgraphs?.[name]?.gatewaySecret ?? options.gatewaySecret;
      if (given !== undefined) return connection;
      const { serverOptions } = members.find(({ source }) => source.name === name)!;
      return {
        ...connection,
        headers: { ...secretHeaderOf(serverOptions), ...connection.headers },
      };
    },
  };
}
