import { CriticalityLevel, diff } from "@graphql-inspector/core";
import {
  buildASTSchema,
  type DefinitionNode,
  type GraphQLSchema,
  Kind,
  parse,
  printSchema,
} from "graphql";

export const levels = ["breaking", "dangerous", "safe"] as const;

/** One difference between two schemas. `--json` prints it as it is. */
export interface Change {
  readonly level: (typeof levels)[number];
  /** GraphQL Inspector's name for the kind of change, such as `FIELD_REMOVED`. */
  readonly code: string;
  readonly path?: string;
  readonly message: string;
}

const levelOf = {
  [CriticalityLevel.Breaking]: "breaking",
  [CriticalityLevel.Dangerous]: "dangerous",
  [CriticalityLevel.NonBreaking]: "safe",
} as const;

const inOperations = /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|VARIABLE_DEFINITION)$|FRAGMENT/;

/** The changes that a client could notice, the worst first. */
export async function findChanges(before: GraphQLSchema, after: GraphQLSchema): Promise<Change[]> {
  const found = await diff(asClientsSee(before), asClientsSee(after));
  // The library's own rule for this also hides a breaking change to a newly deprecated field.
  const added = found.filter(({ type }) => type === "TYPE_ADDED" || type === "FIELD_ADDED");
  const isPartOfAddition = (change: (typeof found)[number]): boolean =>
    added.some((whole) => whole !== change && `${change.path}.`.startsWith(`${whole.path}.`));
  return found
    .filter((change) => !isPartOfAddition(change))
    .map(({ criticality, type, path, message }) => ({
      level: levelOf[criticality.level],
      code: String(type),
      path,
      message,
    }))
    .sort((a, b) => levels.indexOf(a.level) - levels.indexOf(b.level));
}

/** Leaves out applied directives, and the definitions of those that no operation can use. */
function asClientsSee(schema: GraphQLSchema): GraphQLSchema {
  const document = parse(printSchema(schema));
  const definitions = document.definitions.filter(isForClients);
  return buildASTSchema({ ...document, definitions }, { assumeValid: true });
}

function isForClients(node: DefinitionNode): boolean {
  return (
    node.kind !== Kind.DIRECTIVE_DEFINITION ||
    node.locations.some(({ value }) => inOperations.test(value))
  );
}
