// type-graphql's guards and middleware, with its order and its rules for results. The difference is
// that a synchronous authChecker costs no promise.
import type { Member } from "../model/declarations";
import type {
  ResolverChain,
  Resolve,
  ResolverData,
  ResolveWithReceiver,
  UserFunction,
} from "../model/user-resolvers";
import { type MiddlewareCall, middlewareResolver, resultOf } from "./middleware-call";
import type { Class } from "../common/classes";
import { andThen, isPromiseLike } from "../common/promises";
import type { ResolverSettings } from "./settings";
import { receiverOf } from "../common/receivers";
import type { Services } from "./services";

/** `self` is passed on to `resolve`, which saves a closure for each call. */
type RunChain<Result> = (
  data: ResolverData,
  resolve: ResolveWithReceiver,
  self?: unknown,
) => Result;

/** A chain has `start` if its first step is a middleware. */
type StartableChain = RunChain<unknown> & { readonly start?: RunChain<MiddlewareCall> };

/** Undefined if there is nothing to run. */
export function prepareChain(
  { roles, middlewares }: ResolverChain,
  settings: ResolverSettings,
  services: Services,
  shared: readonly unknown[] = [],
): StartableChain | undefined {
  const steps = [...shared, ...middlewares].map((it) => toStep(it, "use", services));
  const rest = steps.reduceRight<StartableChain>(prependMiddleware, callResolver);
  if (roles) return prepareAuthorization(roles, rest, settings, services);
  return steps.length > 0 ? rest : undefined;
}

export function prepareAuthorization(
  roles: readonly unknown[],
  rest: StartableChain,
  { config, library }: ResolverSettings,
  services: Services,
  mode = config.authMode,
): StartableChain {
  const check = toStep(config.authChecker ?? (() => false), "check", services);
  const deny = (): null => {
    if (mode === "null") return null;
    throw roles.length === 0 ? new library.AuthenticationError() : new library.AuthorizationError();
  };
  return (data, resolve, self) => {
    const granted = check(data, roles);
    if (!isPromiseLike(granted)) return granted ? rest(data, resolve, self) : deny();
    return Promise.resolve(granted).then((answer) => (answer ? rest(data, resolve, self) : deny()));
  };
}

/** The end of a chain. Middleware may have replaced any part of the data. */
export function callResolver(
  data: ResolverData,
  resolve: ResolveWithReceiver,
  self?: unknown,
): unknown {
  const { root, args, context, info } = data;
  // `resolve` may be the user's own function, which takes exactly four arguments.
  return self === undefined
    ? resolve(root, args, context, info)
    : resolve(root, args, context, info, self);
}

/** `selfOf` is given the root before any middleware can replace it. */
export function withMiddleware(
  chain: StartableChain | undefined,
  resolve: ResolveWithReceiver,
  selfOf?: (root: unknown) => unknown,
): Resolve {
  if (!chain) return resolve;
  const { start } = chain;
  const enter =
    <Result>(run: RunChain<Result>): ((...request: Parameters<Resolve>) => Result) =>
    (root, args, context, info) =>
      run({ root, args, context, info }, resolve, selfOf?.(root));
  return start ? middlewareResolver(enter(start)) : enter(chain);
}

/** As in type-graphql, middleware that replaces the root changes `@Root()`, but not the object that is read. */
export function withFieldMiddleware(
  { userResolver }: Member,
  chain: StartableChain | undefined,
  resolve: ResolveWithReceiver,
): Resolve {
  if (!chain) return resolve;
  if (userResolver)
    return withMiddleware(
      chain,
      resolve,
      userResolver.kind === "source" ? receiverOf(userResolver.class) : undefined,
    );
  const readOriginal: ResolveWithReceiver = (_root, args, context, info, original) =>
    resolve(original, args, context, info);
  return withMiddleware(chain, readOriginal, (root) => root);
}

type Step = (data: ResolverData, second: unknown) => unknown;

/** A function is called as it is; a class comes from the container, and its `method` is called. */
function toStep(given: unknown, method: "use" | "check", services: Services): Step {
  const prototype = Object.getOwnPropertyDescriptor(given, "prototype");
  // A class may have the method as a property. Unlike a function's, its prototype cannot be replaced.
  const isClass =
    prototype?.value &&
    (method in prototype.value || (!prototype.writable && !Object.isFrozen(given)));
  if (!isClass) return given as Step;
  return (data, second) =>
    andThen(services.instanceOf(given as Class, data), (instance) =>
      (instance as Record<typeof method, UserFunction>)[method](data, second),
    );
}

/** It uses no async functions, each of which would cost every field several more promises. */
function prependMiddleware(rest: StartableChain, step: Step): StartableChain {
  const start: RunChain<MiddlewareCall> = (data, resolve, self) => {
    const call = {
      returned: undefined as unknown,
      inner: undefined as unknown,
      hasCalledNext: false,
    };
    const next = (): Promise<unknown> => {
      try {
        if (call.hasCalledNext) throw new Error("next() called multiple times");
        call.hasCalledNext = true;
        const value = rest(data, resolve, self);
        return typeof value === "object" && isPromiseLike(value)
          ? Promise.resolve(value).then((settled) => (call.inner = settled))
          : Promise.resolve((call.inner = value));
      } catch (error) {
        return Promise.reject(error as Error);
      }
    };
    try {
      call.returned = Promise.resolve(step(data, next));
    } catch (error) {
      call.returned = Promise.reject(error as Error);
    }
    return call as MiddlewareCall;
  };
  const chain: RunChain<unknown> = (data, resolve, self) => resultOf(start(data, resolve, self));
  return Object.assign(chain, { start });
}
