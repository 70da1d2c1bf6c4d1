import { type Change as InspectorChange, CriticalityLevel, diff } from "@graphql-inspector/core";
import { GraphQLSchema, isRequiredInputField } from "graphql";
import { operationLocation } from "../../supergraph/internal";

export const changeLevels = ["breaking", "dangerous", "safe"] as const;

/** One difference between two schemas. `--json` prints it as it is. */
export interface Change {
  readonly level: (typeof changeLevels)[number];
  /** GraphQL Inspector's name for the kind of change, such as `FIELD_REMOVED`. */
  readonly code: string;
  readonly path?: string;
  readonly message: string;
  /** What `--accept` calls it: the path, with the member or interface that a type has lost. */
  readonly name: string;
}

const levelOf = {
  [CriticalityLevel.Breaking]: "breaking",
  [CriticalityLevel.Dangerous]: "dangerous",
  [CriticalityLevel.NonBreaking]: "safe",
} as const;

const visibleInIntrospection = /\.@(deprecated|oneOf|specifiedBy)$/;
const additions = ["TYPE_ADDED", "FIELD_ADDED", "ENUM_VALUE_ADDED"];

/** The changes that a client could notice, most severe first. */
export async function findChanges(before: GraphQLSchema, after: GraphQLSchema): Promise<Change[]> {
  const found = await diff(withExecutableDirectives(before), withExecutableDirectives(after));
  // Inspector's own rule for redundant changes would hide a breaking change to a newly deprecated
  // field.
  const added = found.filter(({ type }) => additions.includes(type));
  return found
    .filter(
      (change) => !added.some((whole) => isPartOf(whole, change)) && isClientVisible(change, found),
    )
    .map((change) => ({
      level: invalidatesOperations(change, after) ? "breaking" : levelOf[change.criticality.level],
      code: String(change.type),
      path: change.path,
      message: change.message + hintFor(change, after),
      name: nameOf(change),
    }))
    .sort((a, b) => changeLevels.indexOf(a.level) - changeLevels.indexOf(b.level));
}

function hintFor({ type, path }: InspectorChange, after: GraphQLSchema): string {
  return String(type) === "TYPE_REMOVED" && path === "DateTime" && after.getType("DateTimeISO")
    ? ". type-graphql 2 calls it DateTimeISO. To keep the name, pass buildSubgraph scalarsMap: [{ type: Date, scalar: GraphQLDateTime }], with that scalar from graphql-scalars"
    : "";
}

function nameOf({ path, type, meta }: InspectorChange): string {
  const { removedUnionMemberTypeName, removedInterfaceName } = meta as Record<string, string>;
  const lost = removedUnionMemberTypeName ?? removedInterfaceName;
  return lost ? `${path?.split(".")[0]}.${lost}` : (path ?? String(type));
}

function withExecutableDirectives(schema: GraphQLSchema): GraphQLSchema {
  const directives = schema
    .getDirectives()
    .filter(({ locations }) => locations.some((location) => operationLocation.test(location)));
  return new GraphQLSchema({ ...schema.toConfig(), directives });
}

function isPartOf(whole: InspectorChange, change: InspectorChange): boolean {
  return whole !== change && `${change.path}.`.startsWith(`${whole.path}.`);
}

/**
 * A directive usage counts only if introspection shows it and no other change already reports it.
 */
function isClientVisible(change: InspectorChange, all: readonly InspectorChange[]): boolean {
  const { type, path = "" } = change;
  if (!String(type).startsWith("DIRECTIVE_USAGE")) return true;
  return (
    visibleInIntrospection.test(path) &&
    !all.some((other) => other !== change && other.path === path)
  );
}

/**
 * Inspector rates these as only dangerous: removing the default of what cannot be null, and
 * removing `repeatable`.
 */
function invalidatesOperations(
  { type, path = "" }: InspectorChange,
  after: GraphQLSchema,
): boolean {
  if (String(type) === "DIRECTIVE_REPEATABLE_REMOVED") return true;
  return /_(ARGUMENT|FIELD)_DEFAULT/.test(type) && isRequired(path, after);
}

/** Whether the path names an argument or an input field that must be given. */
export function isRequired(path: string, schema: GraphQLSchema): boolean {
  const [typeName = "", fieldName = "", argumentName] = path.split(".");
  const parent = schema.getType(typeName);
  const field = parent && "getFields" in parent ? parent.getFields()[fieldName] : undefined;
  const input = typeName.startsWith("@")
    ? schema.getDirective(typeName.slice(1))?.args.find(({ name }) => name === fieldName)
    : field && "args" in field
      ? field.args.find(({ name }) => name === argumentName)
      : field;
  return input !== undefined && isRequiredInputField(input);
}
