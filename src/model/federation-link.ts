// The `@link` by which a subgraph's SDL names its version of Federation.
import {
  Kind,
  parse,
  valueFromASTUntyped,
  visit,
  type ConstDirectiveNode,
  type DocumentNode,
} from "graphql";

export interface FederationLink {
  readonly node: ConstDirectiveNode;
  /** Such as `2.9`. It may be one that does not exist. */
  readonly version: string;
  readonly args: Readonly<Record<string, unknown>>;
}

const urlPrefix = "https://specs.apollo.dev/federation/v";

/** Federation 1 has none. The directive is known by its URL, since `@link` can be renamed. */
export function federationLinkOf({ definitions }: DocumentNode): FederationLink | undefined {
  const directives = definitions.flatMap((it) =>
    it.kind === Kind.SCHEMA_DEFINITION || it.kind === Kind.SCHEMA_EXTENSION
      ? (it.directives ?? [])
      : [],
  );
  for (const node of directives) {
    const args = Object.fromEntries(
      (node.arguments ?? []).map(({ name, value }) => [name.value, valueFromASTUntyped(value)]),
    );
    if (typeof args.url !== "string" || !args.url.startsWith(urlPrefix)) continue;
    return { node, args, version: args.url.slice(urlPrefix.length).replace(/[/?#].*/, "") };
  }
  return undefined;
}

/**
 * Apollo's libraries on npm stop at 2.14. Federation 2.15 has the same directives and composes the
 * same way, so they are given it as 2.14. Every node keeps its location.
 */
export function withComposerVersion(document: DocumentNode): DocumentNode {
  const link = federationLinkOf(document);
  if (link?.version !== "2.15") return document;
  const url = link.node.arguments!.find(({ name }) => name.value === "url")!.value;
  return visit(document, {
    StringValue: (node) => (node === url ? { ...node, value: `${urlPrefix}2.14` } : undefined),
  });
}

/** `@oneOf` is part of GraphQL, but Apollo's libraries do not know it yet. */
export function withOneOfDefined(document: DocumentNode): DocumentNode {
  const isDefined = document.definitions.some(
    (node) => node.kind === Kind.DIRECTIVE_DEFINITION && node.name.value === "oneOf",
  );
  if (isDefined) return document;
  const { definitions } = parse("directive @oneOf on INPUT_OBJECT", { noLocation: true });
  return { ...document, definitions: [...document.definitions, ...definitions] };
}
