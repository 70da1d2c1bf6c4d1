// What a subgraph can resolve with no representation: its own fields, and those of a @provides.
import type { ConditionalFields } from "./field-set";
import type { SupergraphSchema } from "./supergraph-schema";

/** The objects at one place of a subgraph's response. */
export interface ResponsePlace {
  readonly subgraph: string;
  readonly type: string;
  /** What the fields that lead there provide. */
  readonly provided: ConditionalFields;
}

export function placeBelow(
  schema: SupergraphSchema,
  place: ResponsePlace,
  field: string,
): ResponsePlace {
  const { subgraph, type } = place;
  const inherited = providedAs(schema, place, field).flatMap(({ children }) => children ?? []);
  return {
    subgraph,
    type: schema.typeOfField(subgraph, type, field),
    provided: [...inherited, ...schema.providesOf(subgraph, type, field)],
  };
}

/** Whether the subgraph itself has all that a field's `@requires` and `@fromContext` name. */
export function hasRequiredValues(
  schema: SupergraphSchema,
  place: ResponsePlace,
  field: string,
): boolean {
  const visiting = new Set<string>();

  function isComputable(at: ResponsePlace, name: string): boolean {
    const coordinate = `${at.type}.${name}`;
    if (schema.contextArgumentsOf(at.subgraph, at.type, name).length > 0) return false;
    const requires = schema.requiresOf(at.subgraph, at.type, name);
    if (requires.length === 0) return true;
    if (visiting.has(coordinate)) return false;
    visiting.add(coordinate);
    const result = hasAll(at, requires);
    visiting.delete(coordinate);
    return result;
  }

  function hasAll(outer: ResponsePlace, fields: ConditionalFields): boolean {
    return fields.every(({ name, conditions, children }) =>
      objectPlaces(schema, outer, conditions).every(
        (at) =>
          (schema.isExternal(at.subgraph, at.type, name)
            ? providedAs(schema, at, name).length > 0
            : isComputable(at, name)) &&
          (!children || hasAll(placeBelow(schema, at, name), children)),
      ),
    );
  }

  return objectPlaces(schema, place, []).every((at) => isComputable(at, field));
}

/** A place for each of the subgraph's object types that may be there and meets the conditions. */
export function objectPlaces(
  schema: SupergraphSchema,
  place: ResponsePlace,
  conditions: readonly string[],
): ResponsePlace[] {
  const { subgraph, type: wide } = place;
  if (!schema.isAbstract(wide) && conditions.length === 0) return [place];
  const types = schema.isInterfaceObject(subgraph, wide)
    ? [wide]
    : schema.possibleTypesIn(subgraph, wide);
  return types
    .filter((type) => conditions.every((one) => schema.meets(type, one)))
    .map((type) => ({ ...place, type }));
}

function providedAs(
  schema: SupergraphSchema,
  { type, provided }: ResponsePlace,
  field: string,
): ConditionalFields {
  return provided.filter(
    ({ name, conditions }) => name === field && conditions.every((one) => schema.meets(type, one)),
  );
}
