import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { buildSchema, type GraphQLSchema } from "graphql";
import { UsageError } from "../../common/command-errors";
import { type Problem, ProblemsError } from "../../module-host/problems";
import type { Supergraph } from "../../supergraph";
import type { SupergraphConfig } from "../config/config";
import type { LoadedSubgraph } from "../load-subgraph";

/** A supergraph whose API schema is built only if it is needed. */
export type Composed = Omit<Supergraph, "apiSchema"> & { readonly apiSchema: () => GraphQLSchema };

export interface ComposerRequest {
  readonly sources: readonly LoadedSubgraph[];
  readonly config: Pick<SupergraphConfig, "federation" | "contract">;
}

export type ComposerReply =
  | (Omit<Composed, "apiSchema"> & { api: string })
  | { message: string; exitCode: number; problems: readonly Problem[] };

/** Composes in another thread, one call at a time. */
export class ComposerThread {
  private worker? = this.start();

  async compose(request: ComposerRequest): Promise<Composed> {
    const worker = (this.worker ??= this.start());
    worker.postMessage(request);
    const [reply] = (await once(worker, "message")) as [ComposerReply];
    if ("sdl" in reply) {
      let built: GraphQLSchema | undefined;
      return {
        ...reply,
        apiSchema: () => (built ??= buildSchema(reply.api, { assumeValid: true })),
      };
    }
    const { message, exitCode, problems } = reply;
    throw exitCode === 2 ? new UsageError(message) : new ProblemsError(problems, message);
  }

  /** A composition that is under way never settles. */
  async stop(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(join(__dirname, "composer-main.js"), { execArgv: [] });
    return worker.on("error", () => (this.worker = undefined));
  }
}
