// Which guards are in force where, as plain data. Enforcement, warnings, composition and cache
// headers all read this one record. It is kept in the `extensions` of fields and
// types, which survive every copy of a schema, and which a draft's declarations have too.
import { isObjectType, type GraphQLSchema } from "graphql";
import type { Requirements } from "./directive-options";

/** One check that a caller must pass. Where there are several, all of them must pass. */
export interface Guard {
  readonly kind: "authorized" | "authenticated" | "requiresScopes" | "policy" | "row";
  /** For `authorized`: its roles, as text. Empty for any signed-in caller. */
  readonly roles?: readonly string[];
  /** For `requiresScopes` and `policy`: any one of the lists, and all that is in it. */
  readonly requirements?: Requirements;
  /** The coordinate that carries it: a field's own, or that of its parent or its return type. */
  readonly declaredOn: string;
  /** This subgraph checks it. False where that is left to the gateway. */
  readonly enforced: boolean;
}

/** All that `_entities` checks when it is given one resolvable key of a type. */
export interface KeyGuards {
  /** The key's field set. */
  readonly key: string;
  readonly guards: readonly Guard[];
}

/** A subgraph's guards. It survives JSON, so it can be sent to another process. */
export interface SubgraphGuards {
  /** By coordinate, `User` or `User.email`. What has no guard is left out. */
  readonly coordinates: Readonly<Record<string, readonly Guard[]>>;
  /** By type name. An entity that is open by every key is left out. */
  readonly entities: Readonly<Record<string, readonly KeyGuards[]>>;
  /** The coordinates at which this subgraph is meant to check less than another one does. */
  readonly accepted?: readonly string[];
}

export interface GuardExtensions {
  readonly subgraftGuards?: readonly Guard[];
  readonly subgraftKeyGuards?: readonly KeyGuards[];
}

/** A field or type of graphql-js, or the declaration of one. */
interface Extensible {
  readonly extensions?: object | null;
}

/**
 * For a type: its access directives and row guard. For an object type's field: its own guards, and
 * those of its parent and return types. An interface's field has none; see its
 * implementations.
 */
export function guardsOf({ extensions }: Extensible): readonly Guard[] {
  return (extensions as GuardExtensions | undefined)?.subgraftGuards ?? [];
}

/** The guards of each resolvable key of an entity, or nothing if no key has any. */
export function keyGuardsOf({ extensions }: Extensible): readonly KeyGuards[] {
  return (extensions as GuardExtensions | undefined)?.subgraftKeyGuards ?? [];
}

export function subgraphGuardsOf(schema: GraphQLSchema): SubgraphGuards {
  const coordinates: [string, readonly Guard[]][] = [];
  const entities: [string, readonly KeyGuards[]][] = [];
  for (const type of Object.values(schema.getTypeMap())) {
    coordinates.push([type.name, guardsOf(type)]);
    entities.push([type.name, keyGuardsOf(type)]);
    for (const field of isObjectType(type) ? Object.values(type.getFields()) : [])
      coordinates.push([`${type.name}.${field.name}`, guardsOf(field)]);
  }
  return {
    coordinates: Object.fromEntries(coordinates.filter(([, guards]) => guards.length > 0)),
    entities: Object.fromEntries(entities.filter(([, keys]) => keys.length > 0)),
  };
}
