import type { IncomingMessage, ServerResponse } from "node:http";
import type { ContextSource } from "../options/options";
import { onClientLeft } from "./messages";

/** The `ContextSource` of an HTTP request. `signal` is lazy, because creating one is slow. */
export class RequestSource implements ContextSource {
  declare readonly signal: AbortSignal;
  #signal: AbortSignal | undefined;

  /** An own property, unlike a class's getter, survives `{ ...source }`. */
  static readonly #lazySignal: PropertyDescriptor = {
    enumerable: true,
    get(this: RequestSource) {
      return (this.#signal ??= signalOf(this.res));
    },
  };

  constructor(
    readonly req: IncomingMessage,
    readonly res: ServerResponse,
  ) {
    Object.defineProperty(this, "signal", RequestSource.#lazySignal);
  }
}

function signalOf(res: ServerResponse): AbortSignal {
  const controller = new AbortController();
  onClientLeft(res, () => controller.abort());
  return controller.signal;
}
