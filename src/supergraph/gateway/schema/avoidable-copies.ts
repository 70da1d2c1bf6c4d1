import { getNamedType, isInterfaceType, isObjectType } from "graphql";
import { applicationsOf } from "../supergraph-document";
import type { FieldSet } from "./field-set";
import type { FieldCopy, SupergraphSchema } from "./supergraph-schema";

/**
 * The copies of shared fields that need values, and that are better not asked: the subgraph has no
 * resolvable key to send the values with, or another copy has a shorter chain of `@requires`. What
 * is left has no cycle that could be avoided. Each is named as `subgraph Type.field`.
 */
export function findAvoidableCopies(schema: SupergraphSchema): Set<string> {
  const avoidable = new Set<string>();
  const hasKey = ({ subgraph, parent }: FieldCopy): boolean =>
    schema.keysOf(subgraph, parent).length > 0;
  const avoid = (field: string, copies: readonly FieldCopy[]): void => {
    for (const { subgraph, parent, join } of copies)
      if (needsValues(join)) avoidable.add(`${subgraph} ${parent}.${field}`);
  };

  const waiting = new Map<string, { field: string; copies: FieldCopy[] }>();
  for (const type of Object.values(schema.full.getTypeMap())) {
    if (!isObjectType(type) && !isInterfaceType(type)) continue;
    for (const { name: field, astNode } of Object.values(type.getFields())) {
      if (!applicationsOf("join__field", astNode ?? {}).some(needsValues)) continue;
      const copies = [type.name, ...schema.possibleTypes(type.name)]
        .flatMap((one) => schema.copiesOf(one, field))
        .filter(({ join }) => !join.external && !join.usedOverridden && !join.overrideLabel);
      const keyless = copies.filter((copy) => needsValues(copy.join) && !hasKey(copy));
      if (keyless.length < copies.length) avoid(field, keyless);
      const own = copies.filter((copy) => copy.parent === type.name && hasKey(copy));
      if (own.length > 0) waiting.set(`${type.name}.${field}`, { field, copies: own });
    }
  }

  function isWaiting(fields: FieldSet, parent: string): boolean {
    return fields.some(({ node: { name }, conditions, children }) => {
      const type = conditions.at(-1) ?? parent;
      const returned = getNamedType(schema.fieldOf(type, name.value)?.type);
      return (
        [type, ...schema.possibleTypes(type)].some((one) => waiting.has(`${one}.${name.value}`)) ||
        (children !== undefined && isWaiting(children, returned!.name))
      );
    });
  }

  // Each round settles the fields with a copy that requires only what earlier rounds settled.
  for (let round = 0; ; round++) {
    const settled = [...waiting].flatMap(([coordinate, { field, copies }]) => {
      const later = copies.filter(({ subgraph, parent, join }) =>
        round === 0
          ? needsValues(join)
          : isWaiting(schema.requiresOf(subgraph, parent, field), parent),
      );
      if (later.length === copies.length) return [];
      avoid(field, later);
      return coordinate;
    });
    if (round > 0 && settled.length === 0) return avoidable;
    for (const coordinate of settled) waiting.delete(coordinate);
  }
}

function needsValues({ requires, contextArguments }: FieldCopy["join"]): boolean {
  return requires !== undefined || contextArguments !== undefined;
}
