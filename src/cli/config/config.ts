/** A validated supergraph.yaml. Paths are absolute, and variables are expanded. */
export interface SupergraphConfig {
  /** The file that it was read from, unless that was standard input. */
  readonly file?: string;
  readonly federation?: FederationPin;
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
  /** The subgraph leaves the access directives in its SDL to the gateway. */
  readonly access?: "gateway";
  readonly source: SchemaSource;
}

export type SchemaSource = ModuleSource | FileSource | InlineSource | UrlSource;

export interface ModuleSource {
  readonly kind: "module";
  readonly path: string;
}

export interface FileSource {
  readonly kind: "file";
  /** Paths and globs. Their SDL is joined. */
  readonly files: readonly (string | FileGlob)[];
}

export interface FileGlob {
  readonly pattern: string;
  readonly folder: string;
}

export interface InlineSource {
  readonly kind: "sdl";
  readonly sdl: string;
}

export interface UrlSource {
  readonly kind: "subgraph_url";
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
}
