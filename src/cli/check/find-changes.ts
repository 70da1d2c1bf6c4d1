import { type Change as Found, CriticalityLevel, diff } from "@graphql-inspector/core";
import { GraphQLSchema, isRequiredInputField } from "graphql";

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
const seenInIntrospection = /\.@(deprecated|oneOf|specifiedBy)$/;
const additions = ["TYPE_ADDED", "FIELD_ADDED", "ENUM_VALUE_ADDED"];

/** The changes that a client could notice, the worst first. */
export async function findChanges(before: GraphQLSchema, after: GraphQLSchema): Promise<Change[]> {
  const found = await diff(withClientsDirectives(before), withClientsDirectives(after));
  // The library's own rule for repeats also hides a breaking change to a newly deprecated field.
  const added = found.filter(({ type }) => additions.includes(type));
  return found
    .filter((change) => !added.some((whole) => isPartOf(whole, change)) && isNews(change, found))
    .map((change) => ({
      level: becameRequired(change, after) ? "breaking" : levelOf[change.criticality.level],
      code: String(change.type),
      path: change.path,
      message: change.message,
    }))
    .sort((a, b) => levels.indexOf(a.level) - levels.indexOf(b.level));
}

function withClientsDirectives(schema: GraphQLSchema): GraphQLSchema {
  const directives = schema
    .getDirectives()
    .filter(({ locations }) => locations.some((location) => inOperations.test(location)));
  return new GraphQLSchema({ ...schema.toConfig(), directives });
}

function isPartOf(whole: Found, change: Found): boolean {
  return whole !== change && `${change.path}.`.startsWith(`${whole.path}.`);
}

/** An applied directive is news only if clients see it, and no other change tells of it. */
function isNews(change: Found, all: readonly Found[]): boolean {
  const { type, path = "" } = change;
  if (!String(type).startsWith("DIRECTIVE_USAGE")) return true;
  return (
    seenInIntrospection.test(path) && !all.some((other) => other !== change && other.path === path)
  );
}

/** The library calls any change of a default dangerous, but to lose one can fail valid operations. */
function becameRequired({ type, path = "" }: Found, after: GraphQLSchema): boolean {
  if (!/^(FIELD_ARGUMENT|INPUT_FIELD)_DEFAULT/.test(type)) return false;
  const [typeName = "", fieldName = "", argumentName] = path.split(".");
  const parent = after.getType(typeName);
  const field = parent && "getFields" in parent ? parent.getFields()[fieldName] : undefined;
  const input =
    field && "args" in field ? field.args.find(({ name }) => name === argumentName) : field;
  return input !== undefined && isRequiredInputField(input);
}
