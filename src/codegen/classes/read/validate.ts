// Apollo's library validates the SDL, so that whatever composes can be imported.
import {
  buildSubgraph,
  baseType,
  errorCauses,
  isCompositeType,
  isObjectType,
  parseSelectionSet,
  type CompositeType,
  type FieldDefinition,
  type Subgraph,
} from "@apollo/federation-internals";
import { GraphQLError, Kind } from "graphql";
import { messageOf } from "../../../common/command-errors";
import { withComposerVersion, withOneOfDefined } from "../../../model/federation-link";
import { validateOneOf } from "./one-of";
import type { SdlSource } from "./sdl-source";

const name = "imported";

export function validateSubgraph(source: SdlSource): Subgraph {
  const joinGraph = source.document.definitions.find(
    (node) => node.kind === Kind.ENUM_TYPE_DEFINITION && node.name.value === "join__Graph",
  );
  if (joinGraph) {
    const message = "This is a supergraph. Import each of its subgraphs by itself.";
    throw source.toError([new GraphQLError(message, { nodes: joinGraph })]);
  }
  let subgraph: Subgraph;
  try {
    subgraph = buildSubgraph(name, "", withOneOfDefined(withComposerVersion(source.document)));
  } catch (error) {
    throw source.toError(errorsOf(error));
  }
  const errors = [
    ...validateOneOf(source.document, subgraph.schema),
    ...(subgraph.isFed2Subgraph() ? [] : validateFieldSets(subgraph)),
  ];
  if (errors.length > 0) throw source.toError(errors);
  return subgraph;
}

function errorsOf(error: unknown): GraphQLError[] {
  const causes = errorCauses(error as Error) ?? [new GraphQLError(messageOf(error))];
  for (const cause of causes) cause.message = cause.message.replaceAll(`[${name}] `, "");
  return causes;
}

/** Apollo checks the field sets of Federation 1 only when it composes. */
function validateFieldSets(subgraph: Subgraph): GraphQLError[] {
  const metadata = subgraph.metadata();
  const provides = metadata.providesDirective();
  const uses = [metadata.keyDirective(), metadata.requiresDirective(), provides].flatMap(
    (definition) => [...definition.applications()],
  );
  return uses.flatMap((use) => {
    const parent = use.parent as CompositeType | FieldDefinition<CompositeType>;
    const owner = parent.kind === "FieldDefinition" ? parent.parent : parent;
    const parentType =
      use.name === provides.name && parent.kind === "FieldDefinition"
        ? baseType(parent.type!)
        : owner;
    // The composer ignores these.
    if (!isObjectType(owner) || !isCompositeType(parentType)) return [];
    try {
      parseSelectionSet({ parentType, source: [use.arguments().fields].flat().join(" ") });
      return [];
    } catch (error) {
      const message = `On ${parent.coordinate}, for ${use.toString()}: ${messageOf(error)}`;
      return new GraphQLError(message, { nodes: use.sourceAST });
    }
  });
}
