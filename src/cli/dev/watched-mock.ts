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
import { serveMock } from "../../testing/mocks/mock-subgraph";
import { composeSources } from "../compose-config";
import type { SubgraphConfig } from "../config/config";
import type { LoadedSubgraph } from "../load-subgraph";
import { watchModule } from "./watch-module";
import { WatchedSubgraph } from "./watched-subgraph";

export function isMocked({ source, routingUrl, mock }: SubgraphConfig): boolean {
  return source.kind !== "module" && (mock !== undefined || routingUrl === undefined);
}

/** Serves a mock of each version of a schema. Only a module of overrides needs a process. */
export class WatchedMock extends WatchedSubgraph {
  private readonly schema = new WatchedSubgraph(this.config, this.context, {
    onBusy: (_, changedFile) => this.begin(changedFile),
    onUpdate: () => void this.serve(),
  });
  /** What the module's process was told that clients cannot see. */
  private hidden: readonly string[] = [];

  override start(): void {
    this.schema.start();
  }

  override close(): void {
    super.close();
    this.schema.close();
  }

  /** Restarts a module of overrides if its placeholders may now be what clients cannot see. */
  followApi(): void {
    const { latest, failure, busy } = this.schema;
    if (typeof this.config.mock !== "string" || !latest || failure || busy || this.closed) return;
    const hidden = hiddenChoices(latest.source.sdl, this.context.servedApi());
    if (isDeepStrictEqual(hidden, this.hidden)) return;
    this.hidden = hidden;
    void this.serve();
  }

  private async serve(): Promise<void> {
    const signal = this.begin();
    const { latest, failure } = this.schema;
    if (failure) return this.finish(failure);
    const { source } = latest!;
    if (typeof this.config.mock === "string") return this.serveOverrides(source, this.config.mock);
    const { pool, servedApi } = this.context;
    try {
      const { url, stop } = await serveMock(source, pool.credentials, servedApi);
      if (signal.aborted) await stop();
      else this.finish({ source: { ...source, url }, isMock: true, retire: stop });
    } catch (error) {
      // The composer says best what is wrong with an SDL.
      const outcome = await attempt(() => composeSources([source], {}));
      const unexplained = new SchemaError(`Cannot mock it: ${messageOf(error)}`);
      if (!signal.aborted) this.finish(outcome instanceof CommandError ? outcome : unexplained);
    }
  }

  private serveOverrides(source: LoadedSubgraph, file: string): void {
    const mock = { name: source.name, sdl: source.sdl, hidden: this.hidden };
    const { pool } = this.context;
    watchModule(this, file, pool, async (host, options, retire) => {
      const { url } = await host.loadSubgraph(file, {
        ...options,
        serveTo: pool.credentials,
        mock,
      });
      return { source: { ...source, url: url! }, isMock: true, retire };
    });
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
