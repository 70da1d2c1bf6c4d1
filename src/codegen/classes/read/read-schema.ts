import { federationIdentity, linkIdentity, type Subgraph } from "@apollo/federation-internals";
import type { DirectiveNode, DocumentNode } from "graphql";
import type { ContactOptions, LinkOptions } from "../../../schema/options";
import type { DirectiveName } from "../../../model/directives";
import { federationLinkOf } from "../../../model/federation-link";
import type { FederationVersion } from "../../../model/versions";
import type { ImportedSubgraph } from "../model";
import { argumentsOf, readDirectives } from "./read-directives";
import type { SchemaNames } from "./schema-names";

/** Reads the version, the links and the schema's directives, as options of the build. */
export function readSchema(
  subgraph: Subgraph,
  schemaNames: SchemaNames,
  document: DocumentNode,
): ImportedSubgraph["options"] {
  const { appliedDirectives, description } = subgraph.schema.schemaDefinition;
  const linked = federationLinkOf(document);
  const written = appliedDirectives.filter(({ name, sourceAST }) => {
    if (!sourceAST || !schemaNames.isLink(name)) return sourceAST;
    const url = String(argumentsOf(sourceAST as DirectiveNode).url);
    return ![federationIdentity, linkIdentity].some((identity) => url.startsWith(`${identity}/v`));
  });
  // The option `links` is for Federation 2, so in Federation 1 a link stays text.
  const links = linked ? written.filter(({ name }) => schemaNames.isLink(name)) : [];
  const others = written.filter((directive) => !links.includes(directive));
  const { known, custom } = readDirectives(others, "schema", schemaNames);
  const namesIn = (directive: DirectiveName): string[] =>
    known.filter((use) => use.name === directive).map(({ args }) => args.name as string);
  return {
    federation: (linked?.version ?? "1") as FederationVersion,
    importAs: schemaNames.importAs(),
    description,
    links: links.map(({ sourceAST }) => readLink(sourceAST as DirectiveNode)),
    // Federation's own directives are composed anyway, so naming one has no effect.
    composeDirectives: namesIn("composeDirective").filter(
      (name) => !schemaNames.federationName(String(name).slice(1)),
    ),
    contact: known.find((use) => use.name === "contact")?.args as ContactOptions | undefined,
    tags: namesIn("tag"),
    schemaDirectives: custom,
  };
}

function readLink(node: DirectiveNode): LinkOptions {
  const args = argumentsOf(node);
  const imports = [args.import ?? []].flat();
  return { ...args, import: imports.length > 0 ? imports : undefined } as LinkOptions;
}
