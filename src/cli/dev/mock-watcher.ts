import { isDeepStrictEqual } from "node:util";
import {
  type GraphQLSchema,
  isEnumType,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  parse,
} from "graphql";
import { CommandError, messageOf, SchemaError } from "../../common/command-errors";
import { attempt } from "../../module-host/problems";
import type { HostedSubgraph } from "../../module-host/messages";
import { serveMock } from "../../testing/mocks/mock-subgraph";
import { composeSources } from "../compose-config";
import type { SubgraphConfig } from "../config/config";
import type { LoadedSubgraph } from "../load-subgraph";
import type { HostPool } from "./host-pool";
import { ModuleReloader } from "./module-reloader";
import { SubgraphWatcher, type WatcherListener } from "./subgraph-watcher";

export function isMocked({ source, routingUrl, mock }: SubgraphConfig): boolean {
  return source.kind !== "module" && (mock !== undefined || routingUrl === undefined);
}

/**
 * Serves a mock of each schema that another watcher finds. Only a mock with a module of overrides
 * needs a process of its own.
 */
export class MockWatcher extends SubgraphWatcher {
  private readonly schema: SubgraphWatcher;
  private reloader?: ModuleReloader<HostedSubgraph>;
  /** What the module's process was told that clients cannot see. */
  private hidden: readonly string[] = [];

  constructor(
    config: SubgraphConfig,
    listener: WatcherListener,
    watchSchema: (listener: WatcherListener) => SubgraphWatcher,
    private readonly pool: HostPool,
    private readonly servedApi: () => GraphQLSchema | undefined,
  ) {
    super(config, listener);
    this.schema = watchSchema({
      onBusy: (changedFile) => this.begin(changedFile),
      onUpdate: () => {
        const { latest, failure } = this.schema;
        this.reloader?.close();
        if (failure) this.finish(undefined, failure);
        else if (typeof config.mock === "string") this.host(latest!.source, config.mock);
        else void this.serve(latest!.source);
      },
    });
  }

  start(): void {
    this.schema.start();
  }

  override close(): void {
    super.close();
    this.schema.close();
    this.reloader?.close();
  }

  /** Restarts a module of overrides if its placeholders may now be what clients cannot see. */
  followApi(): void {
    const { config, schema } = this;
    if (typeof config.mock !== "string" || !schema.latest || schema.failure || schema.busy) return;
    const { source } = schema.latest;
    const hidden = hiddenChoices(source.sdl, this.servedApi());
    if (this.closed || isDeepStrictEqual(hidden, this.hidden)) return;
    this.hidden = hidden;
    this.reloader?.close();
    this.host(source, config.mock);
  }

  private async serve(source: LoadedSubgraph): Promise<void> {
    const isCurrent = (): boolean => !this.closed && this.schema.latest?.source === source;
    try {
      const { url, stop } = await serveMock(source, this.pool.credentials, this.servedApi);
      if (isCurrent()) this.finish({ source: { ...source, url }, isMock: true, retire: stop });
      else await stop();
    } catch (error) {
      // The composer says best what is wrong with an SDL.
      const outcome = await attempt(() => composeSources([source], {}));
      const failure = outcome instanceof CommandError ? outcome : undefined;
      if (isCurrent())
        this.finish(undefined, failure ?? new SchemaError(`Cannot mock it: ${messageOf(error)}`));
    }
  }

  private host(source: LoadedSubgraph, file: string): void {
    const { name, sdl } = source;
    const mock = { name, sdl, hidden: this.hidden };
    const serveTo = this.pool.credentials;
    this.reloader = new ModuleReloader(
      {
        name,
        file,
        load: (host, options) => host.load(file, { ...options, serveTo, mock }),
        onBusy: (changedFile) => this.begin(changedFile),
        onLoaded: ({ url }, retire) =>
          this.finish({ source: { ...source, url: url! }, isMock: true, retire }),
        onFailed: (error) => this.finish(undefined, error),
      },
      this.pool,
    );
    this.reloader.start();
  }
}

/** The object types and enum values that a contract or a subgraph hides. */
function hiddenChoices(sdl: string, api: GraphQLSchema | undefined): string[] {
  if (!api) return [];
  return parse(sdl).definitions.flatMap((node) => {
    if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) return [];
    const name = node.name.value;
    const type = api.getType(name);
    if ("interfaces" in node) return type ? [] : name;
    if (!("values" in node) || !isEnumType(type)) return [];
    const values = (node.values ?? []).map((it) => it.name.value);
    return values.filter((value) => !type.getValue(value)).map((value) => `${name}.${value}`);
  });
}
