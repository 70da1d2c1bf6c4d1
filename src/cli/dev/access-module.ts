import { GraphQLError } from "graphql";
import type { Grants } from "../../model/grants";
import type { CommandError } from "../../common/command-errors";
import { type AccessSource, toAccessRequest } from "../../module-host/access-calls";
import type { ModuleHost } from "../../module-host/module-host";
import type { HostPool } from "./host-pool";
import { ModuleWatcher } from "./module-watcher";

export interface AccessListener {
  onBusy(changedFile: string | undefined): void;
  /** There is a new function, or a new failure. */
  onSettled(): void;
}

/** The module that `--access` names. It has a process of its own, so that an edit can replace it. */
export class AccessModule {
  readonly name = "access";
  /** Why the function in use is not what the files say now. */
  failure?: CommandError;
  private current?: { readonly host: ModuleHost; retire(): Promise<void> };
  private watcher?: ModuleWatcher<ModuleHost>;

  constructor(
    private readonly file: string,
    private readonly pool: HostPool,
  ) {}

  /** Settles as the first load does. The listener hears of the later ones. */
  start(listener: AccessListener): Promise<void> {
    const { name, file } = this;
    return new Promise((resolve, reject) => {
      this.watcher = new ModuleWatcher(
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
            listener.onSettled();
          },
          onFailed: (error) => {
            this.failure = error;
            if (this.current) listener.onSettled();
            else reject(error);
          },
        },
        this.pool,
      );
      this.watcher.start();
    });
  }

  close(): void {
    this.watcher?.close();
  }

  /** The gateway's option `access`. With no process to ask it rejects, so nothing is granted. */
  readonly call = async (source: AccessSource): Promise<Grants | null> => {
    const reply = await this.current?.host.callAccess(toAccessRequest(source));
    if (!reply) throw new Error("The access function has not loaded yet.");
    if (reply.kind === "result") return reply.result as Grants | null;
    if (reply.kind === "Error") throw new Error(reply.message);
    throw new GraphQLError(reply.message, { extensions: reply.extensions });
  };
}
