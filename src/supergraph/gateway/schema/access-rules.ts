import { type DocumentNode, isTypeDefinitionNode, isTypeExtensionNode } from "graphql";
import { getOrAdd } from "../../../common/maps";
import type { AccessDirective } from "../../../model/grants";
import {
  accessSpecifications,
  argumentsOfEach,
  type Directed,
  linksOf,
} from "../supergraph-document";

/** The access directives of a supergraph, by coordinate. Equal ones are the same object. */
export type AccessRules = ReadonlyMap<string, readonly AccessDirective[]>;

export function readAccessRules(document: DocumentNode): AccessRules {
  const links = linksOf(document).filter(({ name }) => accessSpecifications.includes(name));
  const distinct = new Map<string, AccessDirective>();
  const rules = new Map<string, AccessDirective[]>();

  function read(coordinate: string, node: Directed): void {
    for (const { name, directiveName } of links) {
      for (const given of argumentsOfEach(directiveName, node)) {
        const args = Object.fromEntries(Object.entries(given).map(([k, v]) => [k, toLists(v)]));
        const directive = getOrAdd(distinct, JSON.stringify([name, args]), () => ({ name, args }));
        getOrAdd(rules, coordinate, () => []).push(directive);
      }
    }
  }

  for (const type of document.definitions) {
    if (!isTypeDefinitionNode(type) && !isTypeExtensionNode(type)) continue;
    read(type.name.value, type);
    const fields = "fields" in type ? type.fields : undefined;
    for (const field of fields ?? []) read(`${type.name.value}.${field.name.value}`, field);
  }
  return rules;
}

/** GraphQL lets one value stand for a list of one, at each level. */
function toLists(value: unknown): unknown[][] {
  return [value].flat().map((inner) => [inner].flat());
}
