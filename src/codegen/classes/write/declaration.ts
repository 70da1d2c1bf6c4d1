/** The code for one of the schema's types or directives. */
export interface DeclarationCode {
  readonly code: string;
  /** What it adds to the build's `types`. */
  readonly types: readonly string[];
  /** What it adds to the build's `resolvers`. */
  readonly resolver?: string;
}
