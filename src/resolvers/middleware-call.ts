import type { Resolve } from "../model/user-resolvers";

/** One call of a middleware, which may still be running. */
export interface MiddlewareCall {
  readonly returned: Promise<unknown>;
  /** What `next()` resolved to. It is the result if the middleware returns undefined. */
  readonly inner: unknown;
}

export type StartMiddleware = (...request: Parameters<Resolve>) => MiddlewareCall;

const starters = new WeakMap<object, StartMiddleware>();

export function resultOf(call: MiddlewareCall): Promise<unknown> {
  return call.returned.then((returned) => settledResultOf(call, returned));
}

/** The call's result, from what `call.returned` resolved to. */
export function settledResultOf(call: MiddlewareCall, returned: unknown): unknown {
  return returned === undefined ? call.inner : returned;
}

/** A resolver that gives the call's result. An executor can save a promise by calling `start` itself. */
export function middlewareResolver(start: StartMiddleware): Resolve {
  const resolve: Resolve = (root, args, context, info) =>
    resultOf(start(root, args, context, info));
  starters.set(resolve, start);
  return resolve;
}

export function starterOf(resolver: object): StartMiddleware | undefined {
  return starters.get(resolver);
}
