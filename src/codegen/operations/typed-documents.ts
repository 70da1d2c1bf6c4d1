import { createHash } from "node:crypto";
import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  Kind,
  print,
  visit,
} from "graphql";
import type { Definition } from "./check-documents";

/** An operation or fragment with all the fragments that it needs, as it is sent. */
export interface CompleteDocument {
  readonly definition: Definition;
  readonly document: DocumentNode;
  readonly text: string;
  readonly hash: string;
}

const typename: FieldNode = { kind: Kind.FIELD, name: { kind: Kind.NAME, value: "__typename" } };

/** Sorted by name, so that moving a definition to another file changes no output. */
export function toTypedDocuments(
  written: readonly Definition[],
  { addTypename }: { addTypename: boolean },
): CompleteDocument[] {
  const definitions = written
    .map(withoutDescriptions)
    .map((definition) => (addTypename ? withTypename(definition) : definition))
    .sort((a, b) => a.name.value.localeCompare(b.name.value, "en") || (a.kind < b.kind ? -1 : 1));
  const fragments = fragmentsAmong(definitions);
  return definitions.map((definition) => {
    const needed = new Set<Definition>([definition]);
    for (const each of needed) {
      visit(each, { FragmentSpread: ({ name }) => void needed.add(fragments.get(name.value)!) });
    }
    const document: DocumentNode = { kind: Kind.DOCUMENT, definitions: [...needed] };
    const text = print(document);
    return { definition, document, text, hash: createHash("sha256").update(text).digest("hex") };
  });
}

export function fragmentsAmong(
  definitions: readonly Definition[],
): Map<string, FragmentDefinitionNode> {
  const fragments = definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
  return new Map(fragments.map((node) => [node.name.value, node]));
}

export const manifestFormat = "apollo-persisted-query-manifest";

/** Apollo's format, which its router and tools read. */
export function printManifest(documents: readonly CompleteDocument[]): string {
  const operations = documents.flatMap(({ definition, hash, text }) =>
    definition.kind === Kind.OPERATION_DEFINITION
      ? [{ id: hash, name: definition.name.value, type: definition.operation, body: text }]
      : [],
  );
  const manifest = { format: manifestFormat, version: 1, operations };
  return JSON.stringify(manifest, null, 2);
}

/** Servers older than graphql-js 16.12 cannot parse them on an operation. */
function withoutDescriptions(definition: Definition): Definition {
  return visit(definition, {
    StringValue: (_node, key) => (key === "description" ? null : undefined),
  });
}

/**
 * Adds `__typename` where Apollo Client would, so that Apollo Client leaves the text and its hash
 * unchanged.
 */
function withTypename(definition: Definition): Definition {
  return visit(definition, {
    SelectionSet: {
      leave(node, _key, parent) {
        if ((parent as Definition).kind === Kind.OPERATION_DEFINITION) return undefined;
        const has = node.selections.some(
          (selection) => selection.kind === Kind.FIELD && selection.name.value.startsWith("__"),
        );
        return has ? undefined : { ...node, selections: [...node.selections, typename] };
      },
    },
  });
}
