import {
  getNamedType,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLNamedType,
  isEnumType,
  isLeafType,
  isRequiredArgument,
  Kind,
} from "graphql";
import type { Supergraph } from "../../supergraph";
import { argumentsOfEach, readSupergraph } from "../../supergraph/internal";

type Field = GraphQLField<unknown, unknown>;
/** The subgraphs that resolve a field, by its coordinate. A field that all of them have is absent. */
type Owners = ReadonlyMap<string, readonly string[]>;

const maxDepth = 3;
const maxSubgraphs = 4;
const leavesPerType = 2;
const branchesPerType = 5;
const preferredField = /^(id|name|title)$/;
const sampleValues: Readonly<Record<string, string>> = { ID: '"1"', Int: "1", Boolean: "true" };

/**
 * Short queries that are valid for the supergraph. Those that need no guessed argument come first,
 * and among them those that cross the most subgraphs.
 */
export function sampleQueries({ sdl, apiSchema }: Omit<Supergraph, "hints">): string[] {
  const owners = ownersIn(sdl);
  const root = apiSchema.getQueryType()!;
  const samples = fieldsOf(root).flatMap((field) => {
    const args = field.args.filter(isRequiredArgument).map(sampleArgument);
    if (args.includes(undefined)) return [];
    const call = args.length > 0 ? `${field.name}(${args.join(", ")})` : field.name;
    return [maxDepth, 0].map((depth) => {
      const visited = new Set(owners.get(`${root.name}.${field.name}`)?.slice(0, 1));
      const query = `{ ${call}${select(getNamedType(field.type), depth, visited, owners)} }`;
      return { query, guessed: args.length, reach: visited.size };
    });
  });
  samples.sort((a, b) => a.guessed - b.guessed || b.reach - a.reach);
  return [...new Set(samples.map(({ query }) => query))];
}

/** A few scalars of the type, and each field that leads to a subgraph not yet visited. */
function select(
  type: GraphQLNamedType,
  depth: number,
  visited: Set<string>,
  owners: Owners,
): string {
  if (isLeafType(type)) return "";
  const ownersOf = (field: Field): readonly string[] =>
    owners.get(`${type.name}.${field.name}`) ?? [];
  const isInVisitedSubgraph = (field: Field): boolean =>
    ownersOf(field).length === 0 || ownersOf(field).some((owner) => visited.has(owner));
  const isLeaf = (field: Field): boolean => isLeafType(getNamedType(field.type));

  const fields = fieldsOf(type).filter(({ args }) => !args.some(isRequiredArgument));
  const chosen = fields
    .filter((field) => isLeaf(field) && isInVisitedSubgraph(field))
    .sort((a, b) => Number(preferredField.test(b.name)) - Number(preferredField.test(a.name)))
    .slice(0, leavesPerType)
    .map(({ name }) => name);
  const branches = fields.filter((field) => !isLeaf(field) && isInVisitedSubgraph(field));
  const candidates = [
    ...fields.filter((field) => !isInVisitedSubgraph(field)),
    ...branches.slice(0, branchesPerType),
  ];
  for (const field of depth > 0 ? candidates : []) {
    const reached = visited.size;
    // A type with few scalar fields is probably a wrapper, such as a page or an edge, so descend
    // into it.
    const isWrapped = !isLeaf(field) && chosen.length < leavesPerType;
    if (reached >= maxSubgraphs && !isWrapped) continue;
    if (!isInVisitedSubgraph(field)) visited.add(ownersOf(field)[0]!);
    const selection = select(getNamedType(field.type), depth - 1, visited, owners);
    if (visited.size > reached || isWrapped) chosen.push(field.name + selection);
  }
  return ` { ${chosen.join(" ") || "__typename"} }`;
}

function fieldsOf(type: GraphQLNamedType): Field[] {
  const fields = "getFields" in type ? (Object.values(type.getFields()) as Field[]) : [];
  return fields.filter(({ deprecationReason }) => !deprecationReason);
}

function sampleArgument({ name, type }: GraphQLArgument): string | undefined {
  const named = getNamedType(type);
  const value = isEnumType(named) ? named.getValues()[0]?.name : sampleValues[named.name];
  return value && `${name}: ${value}`;
}

function ownersIn(sdl: string): Owners {
  const types = readSupergraph(sdl).document.definitions.filter(
    (node) => node.kind === Kind.OBJECT_TYPE_DEFINITION,
  );
  return new Map(
    types.flatMap((type) =>
      (type.fields ?? []).map((field) => [
        `${type.name.value}.${field.name.value}`,
        argumentsOfEach("join__field", field)
          .filter(({ graph, external }) => graph && !external)
          .map(({ graph }) => String(graph)),
      ]),
    ),
  );
}
