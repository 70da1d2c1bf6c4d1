import type { GraphQLSchema } from "graphql";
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
    const serveTo = this.pool.credentials;
    this.reloader = new ModuleReloader(
      {
        name,
        file,
        load: (host, options) => host.load(file, { ...options, serveTo, mock: { name, sdl } }),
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
