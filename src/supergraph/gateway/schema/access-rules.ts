import { type DocumentNode, type GraphQLSchema, isInterfaceType, isObjectType } from "graphql";
import type { AccessDirective } from "../../../model/grants";
import { argumentsOfEach, linksOf } from "../supergraph-document";

export const accessSpecifications = ["authenticated", "requiresScopes", "policy"];

/** The access directives of a supergraph, by coordinate. Equal ones are the same object. */
export type AccessRules = ReadonlyMap<string, readonly AccessDirective[]>;

export function readAccessRules(document: DocumentNode, schema: GraphQLSchema): AccessRules {
  const links = linksOf(document).filter(({ name }) => accessSpecifications.includes(name));
  const distinct = new Map<string, AccessDirective>();
  const rules = new Map<string, AccessDirective[]>();

  function read(coordinate: string, node: Parameters<typeof argumentsOfEach>[1]): void {
    const directives = links.flatMap(({ name, directiveName }) =>
      argumentsOfEach(directiveName, node).map((given) => {
        const args = Object.fromEntries(Object.entries(given).map(([k, v]) => [k, toLists(v)]));
        const text = JSON.stringify([name, args]);
        if (!distinct.has(text)) distinct.set(text, { name, args });
        return distinct.get(text)!;
      }),
    );
    if (directives.length > 0) rules.set(coordinate, directives);
  }

  for (const type of Object.values(schema.getTypeMap())) {
    const nodes = [type.astNode, ...type.extensionASTNodes];
    read(type.name, { directives: nodes.flatMap((node) => node?.directives ?? []) });
    if (!isObjectType(type) && !isInterfaceType(type)) continue;
    for (const field of Object.values(type.getFields())) {
      read(`${type.name}.${field.name}`, field.astNode ?? {});
    }
  }
  return rules;
}

/** GraphQL lets one value stand for a list of one, at each level. */
function toLists(value: unknown): unknown[][] {
  return [value].flat().map((inner) => [inner].flat());
}
