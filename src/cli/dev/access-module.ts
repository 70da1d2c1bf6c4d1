import { GraphQLError } from "graphql";
import { CommandError } from "../../common/command-errors";
import type { Grants } from "../../model/grants";
import { type AccessSource, toAccessRequest } from "../../module-host/access-calls";
import type { ModuleHost } from "../../module-host/module-host";
import type { HostPool } from "./host-pool";
import { watchModule } from "./watch-module";
import { Watched } from "./watched";

interface AccessVersion {
  readonly host: ModuleHost;
  readonly retire: () => Promise<void>;
}

/** The module that `--access` names. It has a process of its own, so that an edit can replace it. */
export class AccessModule extends Watched<AccessVersion> {
  start(file: string, pool: HostPool): void {
    watchModule(this, file, pool, async (host, options, retire) => {
      await host.loadAccess(file, options);
      return { host, retire };
    });
  }

  override finish(outcome: AccessVersion | CommandError): void {
    if (!(outcome instanceof CommandError)) void this.latest?.retire();
    super.finish(outcome);
  }

  /** The gateway's `access` option. It rejects if the process is down, so nothing is granted. */
  async call(source: AccessSource): Promise<Grants | null> {
    const reply = await this.latest?.host.call("callAccess", toAccessRequest(source));
    if (!reply) throw new Error("The access function has not loaded yet.");
    if (reply instanceof Error) throw new Error("The process of the access function has ended.");
    if (reply.kind === "result") return reply.result as Grants | null;
    if (reply.kind === "Error") throw new Error(reply.message);
    throw new GraphQLError(reply.message, { extensions: reply.extensions });
  }
}
