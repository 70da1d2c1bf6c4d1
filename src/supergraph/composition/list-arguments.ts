// GraphQL reads a lone value as a list of one. Apollo's composer does not: it takes the string
// in `@requiresScopes(scopes: "read")` for a list of letters, or throws.
import { Kind, visit, type DocumentNode, type ValueNode } from "graphql";
import { federationLinkOf, type FederationLink } from "../../model/federation-link";
import { importedAs } from "../gateway/supergraph-document";

const listArguments = [
  { directive: "requiresScopes", argument: "scopes", depth: 2 },
  { directive: "policy", argument: "policies", depth: 2 },
  { directive: "listSize", argument: "slicingArguments", depth: 1 },
  { directive: "listSize", argument: "sizedFields", depth: 1 },
];

/** Wraps single values in explicit lists, in the arguments of Federation's directives. */
export function withExplicitLists(document: DocumentNode): DocumentNode {
  const link = federationLinkOf(document);
  if (!link) return document;
  const depths = new Map(
    listArguments.map((it) => [`${localName(it.directive, link)} ${it.argument}`, it.depth]),
  );
  return visit(document, {
    Directive(node) {
      const written = node.arguments?.map((argument) => {
        const depth = depths.get(`${node.name.value} ${argument.name.value}`);
        return depth ? { ...argument, value: toList(argument.value, depth) } : argument;
      });
      const isSame = written?.every((it, index) => it === node.arguments![index]) ?? true;
      return isSame ? undefined : { ...node, arguments: written };
    },
  });
}

function localName(directive: string, { args }: FederationLink): string {
  const prefix = typeof args.as === "string" ? args.as : "federation";
  return importedAs(directive, args.import) ?? `${prefix}__${directive}`;
}

function toList(value: ValueNode, depth: number): ValueNode {
  if (depth === 0 || value.kind === Kind.NULL) return value;
  const items = value.kind === Kind.LIST ? value.values : [value];
  return { kind: Kind.LIST, loc: value.loc, values: items.map((it) => toList(it, depth - 1)) };
}
