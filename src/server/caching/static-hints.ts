// What `@cacheControl` says of a type or a field, by the rules of Apollo Server's plugin.
import {
  type ConstDirectiveNode,
  getNamedType,
  type GraphQLCompositeType,
  type GraphQLField,
  isCompositeType,
  valueFromASTUntyped,
} from "graphql";
import { type CacheHint, CachePolicy } from "../../caching/cache-hints";
import { getOrAdd } from "../../common/maps";

interface Annotation extends CacheHint {
  readonly inheritMaxAge?: true;
}

export interface FieldHint {
  /** The field's own hint, merged over its type's. */
  readonly hint: CacheHint;
  /** Without a `maxAge` of its own it is not cacheable, wherever it is. */
  readonly needsMaxAge: boolean;
}

type AnyField = GraphQLField<unknown, unknown>;

const byType = new WeakMap<GraphQLCompositeType, Annotation>();
const byField = new WeakMap<AnyField, FieldHint>();

export function hintOfType(type: GraphQLCompositeType): Annotation {
  return getOrAdd(byType, type, () => read([type.astNode, ...type.extensionASTNodes]));
}

export function hintOfField(field: AnyField): FieldHint {
  return getOrAdd(byField, field, combine);
}

function combine(field: AnyField): FieldHint {
  const type = getNamedType(field.type);
  const ofType = isCompositeType(type) ? hintOfType(type) : undefined;
  const own = read([field.astNode]);
  const hint = new CachePolicy();
  hint.replace(ofType ?? {});
  hint.replace(own);
  return { hint, needsMaxAge: !!ofType && !ofType.inheritMaxAge && !own.inheritMaxAge };
}

function read(
  nodes: readonly ({ readonly directives?: readonly ConstDirectiveNode[] } | null | undefined)[],
): Annotation {
  const directive = nodes
    .flatMap((node) => node?.directives ?? [])
    .find(({ name }) => name.value === "cacheControl");
  if (!directive) return {};
  const { maxAge, scope, inheritMaxAge } = Object.fromEntries(
    (directive.arguments ?? []).map(({ name, value }) => [name.value, valueFromASTUntyped(value)]),
  );
  const known = scope === "PUBLIC" || scope === "PRIVATE" ? scope : undefined;
  if (inheritMaxAge === true) return { inheritMaxAge, scope: known };
  return { maxAge: typeof maxAge === "number" ? maxAge : undefined, scope: known };
}
