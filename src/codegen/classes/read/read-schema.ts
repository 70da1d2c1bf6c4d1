import { federationIdentity, linkIdentity, type Subgraph } from "@apollo/federation-internals";
import type { DirectiveNode, DocumentNode } from "graphql";
import type { LinkOptions } from "../../../schema/options";
import { federationLinkOf } from "../../../model/federation-link";
import type { FederationVersion } from "../../../model/versions";
import type { ImportedSubgraph, KnownDirective } from "../model";
import { argumentsOf, readDirectives } from "./read-directives";
import type { SchemaNames } from "./schema-names";

/** Reads the schema-level settings: version, links and schema directives. */
export function readSchema(
  subgraph: Subgraph,
  schemaNames: SchemaNames,
  document: DocumentNode,
): Pick<ImportedSubgraph, "version" | "schema" | "links" | "importAs"> {
  const { appliedDirectives, description } = subgraph.schema.schemaDefinition;
  const linked = federationLinkOf(document);
  const version = (linked?.version ?? "1") as FederationVersion;
  const written = appliedDirectives.filter(({ name, sourceAST }) => {
    if (!sourceAST || !schemaNames.isLink(name)) return sourceAST;
    const url = String(argumentsOf(sourceAST as DirectiveNode).url);
    return ![federationIdentity, linkIdentity].some((identity) => url.startsWith(`${identity}/v`));
  });
  // The option `links` is for Federation 2, so in Federation 1 a link stays text.
  const links = linked ? written.filter(({ name }) => schemaNames.isLink(name)) : [];
  const others = written.filter((directive) => !links.includes(directive));
  const { known, custom } = readDirectives(others, "schema", schemaNames);
  return {
    version,
    schema: {
      name: "schema",
      description,
      custom,
      known: known.filter((use) => !composesFederationDirective(use, schemaNames)),
    },
    links: links.map(({ sourceAST }) => readLink(sourceAST as DirectiveNode)),
    importAs: schemaNames.importAs(),
  };
}

/** Federation's own directives are composed anyway, so naming one has no effect. */
function composesFederationDirective(
  { name, args }: KnownDirective,
  schemaNames: SchemaNames,
): boolean {
  return (
    name === "composeDirective" &&
    schemaNames.federationName(String(args.name).slice(1)) !== undefined
  );
}

function readLink(node: DirectiveNode): LinkOptions {
  const args = argumentsOf(node);
  const imports = [args.import ?? []].flat();
  return { ...args, import: imports.length > 0 ? imports : undefined } as LinkOptions;
}
