// type-graphql's guards and middleware, with its order and its rules for results. The difference is
// that a synchronous authChecker costs no promise.
import type {
  Chain,
  Guards,
  Resolve,
  ResolverData,
  UserFunction,
} from "../../model/user-resolvers";
import { andThen, isPromiseLike } from "../../common/promises";
import type { Draft } from "../draft";
import type { Services } from "./services";

/** Undefined if there is nothing to run. */
export function prepareChain(
  { roles, middlewares }: Guards,
  draft: Draft,
  services: Services,
  globalMiddlewares: readonly unknown[] = draft.config.globalMiddlewares ?? [],
): Chain | undefined {
  const steps = [...globalMiddlewares, ...middlewares].map((it) => callable(it, "use", services));
  const rest: Chain = steps.reduceRight(link, callResolver);
  if (roles) return prepareAuthorization(roles, rest, draft, services);
  return steps.length > 0 ? rest : undefined;
}

export function prepareAuthorization(
  roles: readonly unknown[],
  rest: Chain,
  { config, library }: Draft,
  services: Services,
  mode = config.authMode,
): Chain {
  const check = callable(config.authChecker ?? (() => false), "check", services);
  const refuse = (): null => {
    if (mode === "null") return null;
    throw roles.length === 0 ? new library.AuthenticationError() : new library.AuthorizationError();
  };
  return (data, resolve) => {
    const granted = check(data, roles);
    if (isPromiseLike(granted))
      return Promise.resolve(granted).then((answer) => (answer ? rest(data, resolve) : refuse()));
    return granted ? rest(data, resolve) : refuse();
  };
}

/** Middleware may have replaced any part of the data. */
export function callResolver(data: ResolverData, resolve: Resolve): unknown {
  return resolve(data.root, data.args, data.context, data.info);
}

export function withMiddleware(chain: Chain | undefined, resolve: Resolve): Resolve {
  return chain
    ? (root, args, context, info) => chain({ root, args, context, info }, resolve)
    : resolve;
}

type Step = (data: ResolverData, second: unknown) => unknown;

/** A function is called as it is; a class comes from the container, and its `method` is called. */
function callable(given: unknown, method: "use" | "check", services: Services): Step {
  const { prototype } = given as { prototype?: object };
  const isClass =
    prototype !== undefined && (method in prototype || /^class\b/.test(String(given)));
  if (!isClass) return given as Step;
  return (data, second) =>
    andThen(services.get(given, data), (instance) =>
      (instance as Record<typeof method, UserFunction>)[method](data, second),
    );
}

/**
 * Puts one middleware before the rest. It is written without async functions, each of which would
 * cost every field of every object several promises more.
 */
function link(rest: Chain, step: Step): Chain {
  return (data, resolve) => {
    let isCalled = false;
    let inner: unknown;
    const next = (): Promise<unknown> => {
      try {
        if (isCalled) throw new Error("next() called multiple times");
        isCalled = true;
        const value = rest(data, resolve);
        return typeof value === "object" && isPromiseLike(value)
          ? Promise.resolve(value).then((settled) => (inner = settled))
          : Promise.resolve((inner = value));
      } catch (error) {
        return Promise.reject(error as Error);
      }
    };
    try {
      return Promise.resolve(step(data, next)).then((result) =>
        result === undefined ? inner : result,
      );
    } catch (error) {
      return Promise.reject(error as Error);
    }
  };
}
