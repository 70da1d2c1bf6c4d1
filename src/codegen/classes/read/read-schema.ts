import { federationIdentity, linkIdentity, type Subgraph } from "@apollo/federation-internals";
import type { DirectiveNode, DocumentNode } from "graphql";
import type { LinkOptions } from "../../../build/options";
import { federationLinkOf } from "../../../model/federation-link";
import type { FederationVersion } from "../../../model/versions";
import type { ImportedSubgraph, KnownDirective } from "../model";
import { argumentsOf, readDirectives } from "./read-directives";
import type { Vocabulary } from "./vocabulary";

/** What the SDL says of the schema as a whole. */
export function readSchema(
  subgraph: Subgraph,
  vocabulary: Vocabulary,
  document: DocumentNode,
): Pick<ImportedSubgraph, "version" | "schema" | "links" | "importAs"> {
  const { appliedDirectives, description } = subgraph.schema.schemaDefinition;
  const linked = federationLinkOf(document);
  const version = (linked?.version ?? "1") as FederationVersion;
  const written = appliedDirectives.filter(({ name, sourceAST }) => {
    if (!sourceAST || !vocabulary.isLink(name)) return sourceAST;
    const url = String(argumentsOf(sourceAST as DirectiveNode).url);
    return ![federationIdentity, linkIdentity].some((identity) => url.startsWith(`${identity}/v`));
  });
  // The option `links` is for Federation 2, so in Federation 1 a link stays text.
  const links = linked ? written.filter(({ name }) => vocabulary.isLink(name)) : [];
  const others = written.filter((directive) => !links.includes(directive));
  const { known, custom } = readDirectives(others, "schema", vocabulary);
  return {
    version,
    schema: {
      name: "schema",
      description,
      custom,
      known: known.filter((use) => !composesFederations(use, vocabulary)),
    },
    links: links.map(({ sourceAST }) => readLink(sourceAST as DirectiveNode)),
    importAs: vocabulary.importAs(),
  };
}

/** Federation's own directives are composed anyway, so naming one has no effect. */
function composesFederations({ name, args }: KnownDirective, vocabulary: Vocabulary): boolean {
  return (
    name === "composeDirective" &&
    vocabulary.federationName(String(args.name).slice(1)) !== undefined
  );
}

function readLink(node: DirectiveNode): LinkOptions {
  const args = argumentsOf(node);
  const imports = [args.import ?? []].flat();
  return { ...args, import: imports.length > 0 ? imports : undefined } as LinkOptions;
}
