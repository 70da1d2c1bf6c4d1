import { isInterfaceType, isObjectType } from "graphql";
import { argumentsOfEach, isAlwaysResolved } from "../supergraph-document";
import type { FieldCopy, SupergraphSchema } from "./supergraph-schema";

/**
 * The copies of shared fields that need values and are better not asked, because another copy needs
 * none, or the subgraph has no resolvable key to send them with. Each is `subgraph Type.field`.
 */
export function findAvoidableCopies(schema: SupergraphSchema): Set<string> {
  const avoidable = new Set<string>();
  const hasKey = ({ subgraph, parent }: FieldCopy): boolean =>
    schema.keysOf(subgraph, parent).length > 0;

  for (const type of Object.values(schema.full.getTypeMap())) {
    if (!isObjectType(type) && !isInterfaceType(type)) continue;
    for (const { name: field, astNode } of Object.values(type.getFields())) {
      if (!argumentsOfEach("join__field", astNode).some(needsValues)) continue;
      const copiesByType = schema
        .possibleTypes(type.name)
        .map((one) => schema.copiesOf(one, field).filter(({ join }) => isAlwaysResolved(join)));
      for (const copy of schema.copiesOf(type.name, field)) {
        if (copy.parent !== type.name || !needsValues(copy.join)) continue;
        const isBetter = (other: FieldCopy): boolean =>
          hasKey(copy)
            ? hasKey(other) && !needsValues(other.join)
            : hasKey(other) || !needsValues(other.join);
        if (copiesByType.length > 0 && copiesByType.every((copies) => copies.some(isBetter)))
          avoidable.add(`${copy.subgraph} ${type.name}.${field}`);
      }
    }
  }
  return avoidable;
}

function needsValues({ requires, contextArguments }: FieldCopy["join"]): boolean {
  return requires !== undefined || contextArguments !== undefined;
}
