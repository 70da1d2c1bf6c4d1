import { GraphQLError } from "graphql";
import type { Grants } from "../../model/grants";
import type { CommandError } from "../../common/command-errors";
import { type AccessSource, toAccessRequest } from "../../module-host/access-calls";
import type { ModuleHost } from "../../module-host/module-host";
import type { HostPool } from "./host-pool";
import { ModuleReloader } from "./module-reloader";

export interface AccessListener {
  onBusy(changedFile: string | undefined): void;
  /** Called when a reload has succeeded or failed. */
  onUpdate(): void;
}

/** The module that `--access` names. It has a process of its own, so that an edit can replace it. */
export class AccessModule {
  readonly name = "access";
  /** The error of the last reload, if it failed. */
  failure?: CommandError;
  private current?: { readonly host: ModuleHost; retire(): Promise<void> };
  private reloader?: ModuleReloader<ModuleHost>;

  constructor(
    private readonly file: string,
    private readonly pool: HostPool,
  ) {}

  /** Resolves or rejects with the first load. Later loads are reported to the listener. */
  start(listener: AccessListener): Promise<void> {
    const { name, file } = this;
    return new Promise((resolve, reject) => {
      this.reloader = new ModuleReloader(
        {
          name,
          file,
          load: (host, options) => host.loadAccess(file, options).then(() => host),
          onBusy: (changedFile) => listener.onBusy(changedFile),
          onLoaded: (host, retire) => {
            const previous = this.current;
            this.current = { host, retire };
            this.failure = undefined;
            if (!previous) return resolve();
            void previous.retire();
            listener.onUpdate();
          },
          onFailed: (error) => {
            this.failure = error;
            if (this.current) listener.onUpdate();
            else reject(error);
          },
        },
        this.pool,
      );
      this.reloader.start();
    });
  }

  close(): void {
    this.reloader?.close();
  }

  /**
   * The gateway's `access` option. It rejects if the process is unavailable, so nothing is granted.
   */
  readonly call = async (source: AccessSource): Promise<Grants | null> => {
    const reply = await this.current?.host.callAccess(toAccessRequest(source));
    if (!reply) throw new Error("The access function has not loaded yet.");
    if (reply.kind === "result") return reply.result as Grants | null;
    if (reply.kind === "Error") throw new Error(reply.message);
    throw new GraphQLError(reply.message, { extensions: reply.extensions });
  };
}
