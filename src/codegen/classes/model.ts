// The model of an imported subgraph: extensions are merged, renamed federation directives have
// their standard names, and federation's own types and fields are removed.
import type { ConstValueNode } from "graphql";
import type { TypeKind } from "../../model/declarations";
import { type DirectiveName, directiveSpecs } from "../../model/directives";
import type { BuildSubgraphOptions } from "../../schema/options";

/** A use of a directive that subgraft has a decorator or an option for. */
export interface KnownDirective {
  readonly name: DirectiveName;
  readonly args: Readonly<Record<string, unknown>>;
}

export interface Directives {
  readonly known: readonly KnownDirective[];
  /** Every other directive, as SDL. */
  readonly custom: readonly string[];
  readonly deprecationReason?: string;
  readonly specifiedByURL?: string;
}

export interface ImportedElement extends Directives {
  readonly name: string;
  readonly description?: string;
}

export interface TypeReference {
  readonly name: string;
  /** Whether each level is nullable, outermost first. A type that is no list has one level. */
  readonly nullableByDepth: readonly boolean[];
}

/** A field, an input field or an argument. */
export interface ImportedField extends ImportedElement {
  readonly type: TypeReference;
  readonly defaultValue?: ConstValueNode;
  readonly args: readonly ImportedField[];
}

export interface ImportedType extends ImportedElement {
  readonly kind: Exclude<TypeKind, "directive">;
  readonly fields: readonly ImportedField[];
  readonly values: readonly ImportedElement[];
  /** The interfaces that it implements, or a union's members. */
  readonly related: readonly string[];
}

export interface ImportedDirective {
  readonly name: string;
  readonly description?: string;
  readonly args: readonly ImportedField[];
  readonly locations: readonly string[];
  readonly repeatable: boolean;
}

export interface ImportedSubgraph {
  /** The options of `buildSubgraph` that the SDL decides. */
  readonly options: Omit<BuildSubgraphOptions, "name">;
  readonly types: ReadonlyMap<string, ImportedType>;
  readonly directives: readonly ImportedDirective[];
  /** Every use of a known directive on those and their members. */
  readonly uses: readonly KnownDirective[];
  /** What the user should know about the ways in which the code differs from the SDL. */
  readonly notes: readonly string[];
}

export function has({ known }: Directives, name: DirectiveName): boolean {
  return known.some((use) => use.name === name);
}

export function restrictsAccess({ uses }: ImportedSubgraph): boolean {
  return uses.some(({ name }) => directiveSpecs[name].access);
}
