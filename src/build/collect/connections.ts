// What a field gets from returning a connection, and what the connection gets from its nodes.
import { GraphQLInt, GraphQLString } from "graphql";
import { declareMember, type Member, type TypeDeclaration } from "../../model/declarations";
import { directiveSpecs } from "../../model/directives";
import { connectionOf, type ConnectionConfig } from "../../model/relations";
import type { Problems } from "../problems";
import type { Spelling } from "../spelling";

const int = (): unknown => GraphQLInt;
const string = (): unknown => GraphQLString;

/** `reference` is the field's type. A field may be linked again, after it has been given another. */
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

/** Cursors and `pageInfo` tell about the nodes, so they are for those who may read the nodes. */
export function guardConnections(types: Iterable<TypeDeclaration>, spelling: Spelling): void {
  for (const { members } of types) {
    for (const { connection, target } of members.values()) {
      if (!connection || !target) continue;
      const guards = (nodeTypeOf(target)?.annotations ?? []).filter((annotation) => {
        const name = spelling.nameOf(annotation);
        return name !== undefined && directiveSpecs[name].access;
      });
      target.annotations = [...new Set([...target.annotations, ...guards])];
    }
  }
}

export function nodeTypeOf(connection: TypeDeclaration | undefined): TypeDeclaration | undefined {
  return connection?.members.get("nodes")?.target;
}
