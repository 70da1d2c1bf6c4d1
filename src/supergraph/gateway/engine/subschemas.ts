// Repairs that have no option in the engine, so they reach into it. If it changes they do
// nothing, and test/supergraph/federation.test.ts says whether they are still needed.
import { type GraphQLSchema, isInterfaceType, isObjectType } from "graphql";

/** The engine's view of a subgraph. It splits a subgraph with `@requires` into two of them. */
interface Subschema {
  readonly schema: GraphQLSchema;
  readonly transforms?: readonly { fieldNodeTransformer?: FieldFilter }[];
}

/** Null drops the field from a request. */
type FieldFilter = (type: string, field: string, ...rest: unknown[]) => unknown;

interface StitchingInfo {
  readonly mergedTypes: Record<string, { providedSelectionsByField?: Map<Subschema, unknown> }>;
}

const origin = Symbol.for("initialSubschema");
const originsOfFields = Symbol.for("subschemaMap");

/** An object of a subgraph's answer, as the engine marks it. */
interface Fetched {
  [origin]?: Subschema;
  [originsOfFields]?: Record<string, Subschema | undefined>;
}

export function hasField(schema: GraphQLSchema, typeName: string, field: string): boolean {
  const type = schema.getType(typeName);
  return (isObjectType(type) || isInterfaceType(type)) && field in type.getFields();
}

/**
 * The filter that keeps `@requires` fields out of a request drops external fields too, before the
 * step that would have kept the provided ones.
 */
export function keepProvidedFields({ extensions }: GraphQLSchema): void {
  const { mergedTypes } = extensions.stitchingInfo as StitchingInfo;
  const providers = Object.values(mergedTypes).flatMap(({ providedSelectionsByField: byField }) => [
    ...(byField?.keys() ?? []),
  ]);
  for (const { schema, transforms = [] } of new Set(providers)) {
    for (const transform of transforms) {
      const filter = transform.fieldNodeTransformer;
      if (!filter) continue;
      transform.fieldNodeTransformer = (type, field, ...rest) =>
        hasField(schema, type, field) ? filter(type, field, ...rest) : undefined;
    }
  }
}

/**
 * The engine looks for a missing field from the subgraph where the object began, and finds no way
 * from an `@interfaceObject`. This has it look from the subgraph that told the concrete type.
 */
export function leaveInterfaceObject(object: Fetched, typeName: string): void {
  const [first, byField] = [object[origin], object[originsOfFields]];
  const owner = byField?.__typename;
  if (!first || !owner || first.schema.getType(typeName) || !owner.schema.getType(typeName)) return;
  for (const key of Object.keys(object)) byField[key] ??= first;
  object[origin] = owner;
}
