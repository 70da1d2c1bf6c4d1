// Adds paging arguments to fields that return a connection, and a node type's guards to its
// connection.
import { GraphQLInt, GraphQLString } from "graphql";
import {
  declareMember,
  nodeTypeOf,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import { connectionOf, type ConnectionConfig } from "../../model/relations";
import type { Problems } from "../problems";
import type { DirectiveNames } from "../directive-names";

const int = (): unknown => GraphQLInt;
const string = (): unknown => GraphQLString;

/** `reference` is the field's type. This runs again if the field's type changes. */
export function setConnection(field: Member, reference: unknown, problems: Problems): void {
  const connection = (field.connection = connectionOf(reference));
  field.args = field.args.filter(({ type }) => type !== int && type !== string);
  for (const arg of connection ? argumentsOf(connection) : []) {
    if (!field.args.some(({ name }) => name === arg.name)) field.args.push(arg);
    else {
      const message = `${field.coordinate} declares the argument "${arg.name}", which it gets from ${connection!.name}. Remove it, and read the page instead.`;
      problems.report("CONNECTION_INVALID", field, message);
    }
  }
}

function argumentsOf({ defaultPageSize, maxPageSize, backward }: ConnectionConfig): Member[] {
  const sizes = `at most ${maxPageSize}, and ${defaultPageSize} by default`;
  const all = [
    ["first", int, `How many items to give from the start: ${sizes}.`],
    ["after", string, "Gives only the items after this cursor."],
    ["last", int, `How many items to give from the end: ${sizes}.`],
    ["before", string, "Gives only the items before this cursor."],
  ] as const;
  return all
    .slice(0, backward ? 4 : 2)
    .map(([name, type, description]) => declareMember(name, { type, description, nullable: true }));
}

/**
 * Cursors and `pageInfo` reveal data about the nodes, so they get the node type's access
 * directives.
 */
export function guardConnections(types: Iterable<TypeDeclaration>, sdlNames: DirectiveNames): void {
  for (const { members } of types) {
    for (const { connection, target } of members.values()) {
      if (!connection || !target) continue;
      const guards = (nodeTypeOf(target)?.annotations ?? []).filter((it) =>
        sdlNames.isAccessDirective(it),
      );
      target.annotations = [...new Set([...target.annotations, ...guards])];
    }
  }
}
