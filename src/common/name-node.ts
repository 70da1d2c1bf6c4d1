import { Kind, type NameNode } from "graphql";

export function nameNode(value: string): NameNode {
  return { kind: Kind.NAME, value };
}
