import type { IncomingMessage, ServerResponse } from "node:http";
import type { ContextSource } from "../options";

/** The `ContextSource` of an HTTP request. A signal is costly, so it waits until it is read. */
export class RequestSource implements ContextSource {
  #signal: AbortSignal | undefined;

  constructor(
    readonly req: IncomingMessage,
    readonly res: ServerResponse,
  ) {}

  get signal(): AbortSignal {
    if (this.#signal) return this.#signal;
    const { res } = this;
    const controller = new AbortController();
    const abortUnlessAnswered = (): void => {
      if (!res.writableEnded) controller.abort();
    };
    if (res.destroyed) abortUnlessAnswered();
    else res.once("close", abortUnlessAnswered);
    return (this.#signal = controller.signal);
  }
}
