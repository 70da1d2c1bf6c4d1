// The user's resolver for a field or an entity, and how to call it.
import type { GraphQLResolveInfo } from "graphql";
import type { Class } from "../common/classes";
import type { MaybePromise } from "../common/promises";
import type { BatchDeclaration, ConnectionConfig } from "./relations";
import type { Validator } from "./validators";

export type UserFunction = (...args: unknown[]) => unknown;

export type Resolve = (
  root: unknown,
  args: Record<string, unknown>,
  context: unknown,
  info: GraphQLResolveInfo,
) => unknown;

/** Gives a value or an Error for each parent, in order. */
export type Load = (
  parents: readonly unknown[],
  args: Record<string, unknown>,
  context: unknown,
  info: GraphQLResolveInfo,
) => MaybePromise<readonly unknown[]>;

/** What middleware, containers and custom parameter decorators are given. */
export interface ResolverData {
  root: unknown;
  args: Record<string, unknown>;
  context: unknown;
  info: GraphQLResolveInfo;
}

/** Runs guards and middleware around `resolve`. */
export type Chain = (data: ResolverData, resolve: Resolve) => unknown;

/** What type-graphql runs before a resolver. `Guard` is the record of what that amounts to. */
export interface ResolverChain {
  /** The roles of `@Authorized`; empty for any signed-in user. */
  roles?: readonly unknown[];
  middlewares: readonly unknown[];
}

export interface ArgumentValidation {
  /** The class or scalar that a custom `validateFn` is told about. */
  readonly type: () => unknown;
  readonly validate?: boolean | object;
  readonly validateFn?: UserFunction;
}

export interface ArgumentParameter extends ArgumentValidation {
  readonly kind: "arg";
  readonly name: string;
}

export interface ArgumentsParameter extends ArgumentValidation {
  readonly kind: "args";
  readonly names: readonly string[];
  /** Each `@Validate` on the parameter and on its class. */
  readonly annotations: readonly { readonly validator?: Validator }[];
}

export type ParameterSource =
  | ArgumentParameter
  | ArgumentsParameter
  | { readonly kind: "context"; readonly property?: string }
  | { readonly kind: "root"; readonly property?: string; readonly type?: () => unknown }
  | { readonly kind: "roots"; readonly property?: string }
  | { readonly kind: "page" }
  | { readonly kind: "info" }
  | { readonly kind: "selected" }
  | { readonly kind: "custom"; readonly resolve: UserFunction; readonly arg?: ArgumentParameter }
  | { readonly kind: "reference"; readonly path?: string }
  | { readonly kind: "injected"; readonly token: unknown };

export type Parameter = ParameterSource & { readonly index: number };

export interface MethodResolver {
  /** Where `this` comes from: the parent object, the container, or the class itself. */
  readonly kind: "source" | "service" | "static";
  readonly class: Class;
  readonly method: string;
  readonly parameters: readonly Parameter[];
  readonly batch?: BatchDeclaration;
}

export interface FunctionResolver {
  readonly kind: "function";
  readonly call: UserFunction;
  readonly batch?: BatchDeclaration;
  /** What it reads of its row, if it has said so. */
  readonly reads?: readonly string[];
  /** The page that it finds among its arguments. */
  readonly page?: { readonly property: string; readonly connection: ConnectionConfig };
}

export type UserResolver = MethodResolver | FunctionResolver;

/** The decorated parameters of a method. A function has none. */
export function parametersOf(resolver: UserResolver | undefined): readonly Parameter[] {
  return resolver && resolver.kind !== "function" ? resolver.parameters : [];
}

/** The index of the first parameter that has no decorator although a later one has. */
export function firstUndecoratedIndex(resolver: UserResolver | undefined): number | undefined {
  const decorated = parametersOf(resolver).map(({ index }) => index);
  return [...decorated.keys()].find((index) => !decorated.includes(index));
}

/** What a message calls a field's resolver. */
export function originOf(field: { userResolver?: UserResolver; coordinate: string }): string {
  const { userResolver, coordinate } = field;
  return !userResolver || userResolver.kind === "function"
    ? `The resolver of ${coordinate}`
    : `${userResolver.class.name}.${userResolver.method}`;
}

export interface SubscriptionSource {
  /** A descriptor's `subscribe`, which is called like a resolver. The rest is type-graphql's. */
  readonly userResolver?: UserResolver;
  readonly subscribe?: UserFunction;
  readonly topics?: string | readonly string[] | UserFunction;
  readonly topicId?: UserFunction;
  readonly filter?: UserFunction;
}

/** A method of the parent object takes its `this` as `self`, if that has been made already. */
export type ResolveWithReceiver = (...request: [...Parameters<Resolve>, self?: unknown]) => unknown;
