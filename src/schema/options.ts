import type { GraphQLSchema } from "graphql";
import type { Class } from "../common/classes";
import type { Grants } from "../model/grants";
import type { AcceptedWarnings } from "../model/problem-codes";
import type { FederationVersion } from "../model/versions";
import type { BuildSchemaOptions } from "./type-graphql/reader";

/** A specification that the subgraph links to, other than federation itself. */
export interface LinkOptions {
  /** The specification's URL, which ends in its name and version. It is never fetched. */
  readonly url: string;
  /** What to import, such as `"@custom"` or `{ name: "@custom", as: "@mine" }`. By default nothing. */
  readonly import?: readonly (string | { readonly name: string; readonly as?: string })[];
  /** The prefix for what is not imported. By default, the specification's name. */
  readonly as?: string;
  /** Marks the link as one that a gateway must understand. By default it need not. */
  readonly for?: "SECURITY" | "EXECUTION";
}

/** Who looks after the subgraph. */
export interface ContactOptions {
  /** The name of the team. */
  readonly name: string;
  /** Where to reach it. By default there is no URL. */
  readonly url?: string;
  /** Anything else that callers should know. By default nothing. */
  readonly description?: string;
}

/** subgraft's own options, and those of type-graphql's `buildSchema`. */
export interface BuildSubgraphOptions<Context = unknown> extends Omit<
  BuildSchemaOptions,
  "resolvers" | "validate"
> {
  /** The name that the subgraph has in the supergraph. */
  readonly name: string;
  /** Resolver classes. By default there are none. */
  readonly resolvers?: readonly Class[];
  /** Classes and descriptors that no resolver reaches. By default there are none. */
  readonly types?: readonly (object | symbol)[];
  /**
   * Checks arguments with class-validator; an object is passed on as its options.
   * @default true
   */
  readonly validate?: BuildSchemaOptions["validate"];
  /**
   * With false, class-validator's errors lack `extensions.validationErrors`, which repeats the whole
   * input, passwords too. `extensions.issues` says what is wrong either way.
   * @default true
   */
  readonly validationErrors?: boolean;
  /**
   * Like `globalMiddlewares`, but not for fields that only read a property, and once for a batch, with
   * the list of parents or references as `root`. For logging, timing and transactions. By default none.
   */
  readonly resolverMiddlewares?: Readonly<BuildSchemaOptions["globalMiddlewares"]>;
  /** Pins the version. By default it is the lowest, from 2.3 up, that has every directive in use. */
  readonly federation?: FederationVersion;
  /**
   * Other names for federation's directives in the SDL, such as `{ tag: "federation__tag" }`. The
   * composer wants some of them to match in every subgraph. By default each has its own name.
   */
  readonly importAs?: Readonly<Record<string, string>>;
  /** Other specifications, such as those of custom directives. By default there are none. */
  readonly links?: readonly LinkOptions[];
  /** Linked custom directives to keep in the supergraph, such as `"@custom"`. By default none. */
  readonly composeDirectives?: readonly string[];
  /** Printed as `@contact` on the schema. By default there is none. */
  readonly contact?: ContactOptions;
  /** Printed as `@tag` on the schema. By default there are none. */
  readonly tags?: readonly string[];
  /** Custom directives to apply to the schema itself, as SDL. By default there are none. */
  readonly schemaDirectives?: readonly string[];
  /** The description of the schema. By default there is none. */
  readonly description?: string;
  /**
   * Who enforces `@Authenticated`, `@RequiresScopes` and `@Policy`. With `"gateway"` they are only
   * printed. A function makes the subgraph enforce them: it gives the caller's grants, or null for
   * an anonymous caller. There is no default: a schema that uses them does not build without this.
   */
  readonly access?:
    | "gateway"
    | ((context: Context) => Grants | null | undefined | PromiseLike<Grants | null | undefined>);
  /**
   * With false, the access directives are enforced by the `access` function and kept out of the SDL.
   * Use it with a router that would enforce them from its own claims, or needs a licence for them.
   * @default true
   */
  readonly printAccessDirectives?: boolean;
  /**
   * Changes the finished schema, as `mapSchema` does. What it returns is served, and is what `sdl`
   * and `_service` describe. Middleware is part of a field's `resolve`, so wrap that function and do not
   * replace it. By default the schema is left as it is.
   */
  readonly transformSchema?: (schema: GraphQLSchema) => GraphQLSchema;
  /**
   * Makes every warning a problem. A later release may add warnings, which then fail the build.
   * @default false
   */
  readonly strict?: boolean;
  /**
   * Warnings about things that are intended, as coordinates by code: `{ ENTITY_UNGUARDED: ["User"] }`.
   * They are left out of `warnings`, and pass `strict`. By default none is accepted.
   */
  readonly acceptWarnings?: AcceptedWarnings;
}
