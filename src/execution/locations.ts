// graphql-js finds the line of each node of an error by reading the query from its start, so the
// errors of a long query could take minutes. They are built from copies of its nodes that have no
// `loc`, and take their lines from the tokens afterwards.
import {
  type ASTNode,
  type GraphQLError,
  isValueNode,
  Kind,
  type Location,
  locatedError,
  visit,
} from "graphql";

const hiddenLoc = Symbol("loc");
type Node = ASTNode & { readonly [hiddenLoc]?: Location };

function isInLongQuery({ loc }: ASTNode): boolean {
  return loc !== undefined && loc.source.body.length > 4096;
}

/** A copy for graphql-js to report errors on, if the query is long. Call `restoreLocations` on those. */
export function withoutLocations<Root extends ASTNode>(root: Root): Root {
  if (!isInLongQuery(root)) return root;
  // Literals stay as they are, since a user's scalar gets them.
  return visit(root, { enter: (node) => (isLiteral(node) ? false : undefined), leave: hide });
}

export function restoreLocations(error: GraphQLError): void {
  const given: readonly Node[] | undefined = error.nodes;
  if (!given?.some((node) => node[hiddenLoc])) return;
  const nodes = given.map(({ [hiddenLoc]: loc, ...node }) => ({ ...node, loc: loc ?? node.loc }));
  const locs = nodes.flatMap(({ loc }) => loc ?? []);
  Object.assign(error, {
    nodes,
    source: locs[0]!.source,
    positions: locs.map(({ start }) => start),
    locations: locs.map(({ startToken: { line, column } }) => ({ line, column })),
  });
}

/** graphql-js's `locatedError`, at a cost that does not grow with the query's text. */
export function fieldError(
  thrown: unknown,
  nodes: readonly ASTNode[],
  path: readonly (string | number)[],
): GraphQLError {
  const error = locatedError(thrown, isInLongQuery(nodes[0]!) ? nodes.map(hide) : nodes, path);
  restoreLocations(error);
  return error;
}

function hide(node: ASTNode): Node {
  return { ...node, loc: undefined, [hiddenLoc]: node.loc };
}

function isLiteral(node: ASTNode): boolean {
  if (node.kind === Kind.LIST) return node.values.every(isLiteral);
  if (node.kind === Kind.OBJECT) return node.fields.every(({ value }) => isLiteral(value));
  return node.kind !== Kind.VARIABLE && isValueNode(node);
}
