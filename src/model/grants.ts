// What an `access` function returns, and how it is checked. Subgraphs and the gateway share this.
import { GraphQLError } from "graphql";
import { isObject, isRecord, kindOf } from "../common/instances";
import type { Requirements } from "./directive-options";

/** What a caller may do. */
export interface Grants {
  /**
   * False for a caller who is not signed in. Such a caller can meet a `@Policy`, but never
   * `@Authenticated` or `@RequiresScopes`. Default: true.
   */
  readonly authenticated?: boolean;
  /** The scopes that `@RequiresScopes` looks for. By default there are none. */
  readonly scopes?: readonly string[] | ReadonlySet<string>;
  /** The policies that the caller satisfies, for `@Policy`. By default there are none. */
  readonly policies?: readonly string[] | ReadonlySet<string>;
}

export interface Caller {
  readonly authenticated: boolean;
  readonly scopes: ReadonlySet<unknown>;
  readonly policies: ReadonlySet<unknown>;
}

/** One application of `@authenticated`, `@requiresScopes` or `@policy`. */
export interface AccessDirective {
  readonly name: string;
  readonly args: Readonly<Record<string, unknown>>;
}

const anonymous: Caller = { authenticated: false, scopes: new Set(), policies: new Set() };

/** Checks what an `access` function gave. Null is an anonymous caller who meets no policy. */
export function readGrants(grants: unknown): Caller {
  if (grants === null || grants === undefined) return anonymous;
  if (!isRecord(grants)) {
    throw new Error(
      `The access function must give { scopes, policies } or null, but gave ${kindOf(grants)}.`,
    );
  }
  const { authenticated = true } = grants;
  if (typeof authenticated !== "boolean") {
    throw new Error(
      `The access function must give authenticated as true or false, but gave ${kindOf(authenticated)}.`,
    );
  }
  const read = (name: string): Set<unknown> => {
    const names = grants[name] ?? [];
    if (isObject(names) && Symbol.iterator in names) return new Set(names as Iterable<unknown>);
    throw new Error(
      `The access function must give ${name} as a list or a Set, but gave ${kindOf(names)}.`,
    );
  };
  return { authenticated, scopes: read("scopes"), policies: read("policies") };
}

export function satisfies(caller: Caller, { name, args }: AccessDirective): boolean {
  if (!caller.authenticated && name !== "policy") return false;
  if (name === "authenticated") return true;
  const kind = name === "policy" ? "policies" : "scopes";
  return (args[kind] as Requirements).some((all) => all.every((one) => caller[kind].has(one)));
}

export function accessDenied(coordinate: string, isSignedIn: boolean): GraphQLError {
  const [code, message] = isSignedIn
    ? ["FORBIDDEN", `The caller lacks a scope or policy that ${coordinate} requires.`]
    : ["UNAUTHENTICATED", `${coordinate} is only for callers who are signed in.`];
  return new GraphQLError(message, { extensions: { code } });
}
