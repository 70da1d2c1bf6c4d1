import {
  buildASTSchema,
  type DefinitionNode,
  extendSchema,
  type GraphQLSchema,
  isObjectType,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  type Kind,
  parse,
  visit,
} from "graphql";

const federationTypes = ["_Any", "_Entity", "_Service"];
const federationFields = ["_entities", "_service"];
/** Federation's directives are applied without being defined, and composition has checked the rest. */
const unchecked = { assumeValid: true, assumeValidSDL: true };

/** A schema for a subgraph's SDL, of either federation version, with `_entities` and no resolvers. */
export function schemaFromSdl(sdl: string): GraphQLSchema {
  const document = visit(parse(sdl), {
    FieldDefinition: ({ name }) => (federationFields.includes(name.value) ? null : undefined),
    // Those for schemas may name types that only a link brings in.
    DirectiveDefinition: ({ locations }) =>
      locations.some(({ value }) =>
        /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|.*FRAGMENT.*)$/.test(value),
      )
        ? undefined
        : null,
  });
  const definitions = defineExtendedTypes(document.definitions).filter(
    (node) => !("name" in node && federationTypes.includes(node.name?.value ?? "")),
  );
  const schema = buildASTSchema({ ...document, definitions }, unchecked);

  const objects = Object.values(schema.getTypeMap()).filter(
    (type) => isObjectType(type) && !type.name.startsWith("__"),
  );
  const query = schema.getQueryType()?.name;
  const field = "{ _entities(representations: [_Any!]!): [_Entity]! }";
  const additions = `
    scalar _Any
    union _Entity ${objects.length > 0 ? `= ${objects.join(" | ")}` : ""}
    ${query ? `extend type ${query} ${field}` : `type Query ${field} extend schema { query: Query }`}`;
  return extendSchema(schema, parse(additions), unchecked);
}

/** A subgraph may extend a type that only another defines. */
function defineExtendedTypes(definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const defined = new Set(definitions.filter(isTypeDefinitionNode).map(({ name }) => name.value));
  return definitions.map((node) => {
    if (!isTypeExtensionNode(node) || defined.has(node.name.value)) return node;
    defined.add(node.name.value);
    return {
      ...node,
      kind: node.kind.replace("Extension", "Definition") as Kind,
    } as DefinitionNode;
  });
}
