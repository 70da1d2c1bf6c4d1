import { type DocumentNode, Kind, visit } from "graphql";
import { applicationsOf } from "./supergraph-document";

const unguarded = (directive: string): string =>
  `does not enforce @${directive}. What it guards is open to every client, unless the subgraph ` +
  "checks for itself, as one built with an `access` function does.";

/** By the name of the specification, which is also that of its directive unless a link renames it. */
const bySpecification: Readonly<Record<string, string>> = {
  authenticated: unguarded("authenticated"),
  requiresScopes: unguarded("requiresScopes"),
  policy: unguarded("policy"),
  context: "does not run @fromContext. Such an argument reaches its resolver with no value.",
  connect: "does not run connectors. Fields with @connect cannot be resolved.",
  cost: "does not enforce @cost and @listSize. Only its `limits` bound a query.",
};

/** A sentence for each feature of the supergraph that the gateway does not enforce or run. */
export function findUnsupported(document: DocumentNode): string[] {
  const notes = new Set<string>();
  for (const node of document.definitions) {
    if (node.kind !== Kind.SCHEMA_DEFINITION && node.kind !== Kind.SCHEMA_EXTENSION) continue;
    for (const { url, for: purpose } of applicationsOf("link", node)) {
      const name = /^https:\/\/specs\.apollo\.dev\/(\w+)\//.exec(String(url))?.[1] ?? "";
      if (Object.hasOwn(bySpecification, name)) notes.add(bySpecification[name]!);
      else if (purpose !== undefined && !["join", "inaccessible"].includes(name)) {
        notes.add(
          `does not know ${String(url)}, which the supergraph links for ${String(purpose)}.`,
        );
      }
    }
  }
  visit(document, {
    FieldDefinition(node) {
      for (const { overrideLabel: label } of applicationsOf("join__field", node)) {
        if (typeof label !== "string" || label.startsWith("percent(")) continue;
        notes.add(
          `does not evaluate the @override label "${label}". It runs only percent(n), so the old subgraph answers.`,
        );
      }
      return false;
    },
  });
  return [...notes].map((note) => `The gateway ${note}`);
}
