// What resolvers need of a build's options.
import type { GraphQLError } from "graphql";
import type { ResolverData } from "../model/user-resolvers";

export interface Container {
  get(token: unknown, data: ResolverData): unknown;
}

export interface ResolverConfig {
  readonly authChecker?: unknown;
  readonly authMode?: "error" | "null";
  /** A `Container`, or a function that gives one for each request. */
  readonly container?: object;
  readonly globalMiddlewares?: readonly unknown[];
  readonly resolverMiddlewares?: readonly unknown[];
  readonly pubSub?: { subscribe(topic: string, id?: unknown): AsyncIterable<unknown> };
  readonly validate?: boolean | object;
  readonly validateFn?: unknown;
  readonly validationErrors?: boolean;
}

export interface ResolverSettings {
  readonly config: ResolverConfig;
  /** type-graphql's error classes, which users compare against. */
  readonly library: {
    readonly ArgumentValidationError: new (errors: never) => GraphQLError;
    readonly AuthenticationError: new () => Error;
    readonly AuthorizationError: new () => Error;
  };
}

/** The build's middleware for a field or a reference resolver, outermost first. */
export function sharedMiddlewares(config: ResolverConfig, hasResolver: boolean): unknown[] {
  const { globalMiddlewares = [], resolverMiddlewares = [] } = config;
  return [...globalMiddlewares, ...(hasResolver ? resolverMiddlewares : [])];
}
