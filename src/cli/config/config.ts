import type { Contract, ExtractedSubgraph } from "../../supergraph/internal";

/** A validated supergraph.yaml. Paths are absolute, and variables are expanded. */
export interface SupergraphConfig {
  /** The file that it was read from, unless that was standard input. */
  readonly file?: string;
  readonly federation?: FederationPin;
  /** The file of a composed supergraph. Its subgraphs that were not listed are in `subgraphs`. */
  readonly supergraph?: string;
  /** From the command line. */
  readonly contract?: Contract;
  readonly subgraphs: readonly SubgraphConfig[];
}

/** What `federation_version` pins. */
export interface FederationPin {
  readonly major: 1 | 2;
  readonly minor?: number;
}

export interface SubgraphConfig {
  readonly name: string;
  readonly routingUrl?: string;
  /** Its URL in the given supergraph. `compose` writes it, and nothing may call it. */
  readonly supergraphUrl?: string;
  /** `dev` mocks it even if it has a URL. A string is the path of a module of overrides. */
  readonly mock?: string | true;
  /** The subgraph leaves the access directives in its SDL to the gateway. */
  readonly access?: "gateway";
  readonly source: SchemaSource;
}

export type SchemaSource =
  | FileSource
  | { readonly kind: "module"; readonly path: string }
  | { readonly kind: "sdl"; readonly sdl: string }
  | { readonly kind: "subgraph_url"; readonly url: string; readonly headers: HeaderValues }
  | { readonly kind: "supergraph"; readonly subgraph: ExtractedSubgraph };

type HeaderValues = Readonly<Record<string, string>>;

export interface FileSource {
  readonly kind: "file";
  /** Paths and globs. Their SDL is joined. */
  readonly files: readonly (string | FileGlob)[];
}

export interface FileGlob {
  readonly pattern: string;
  readonly folder: string;
}
