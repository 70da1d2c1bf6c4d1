// The model of an imported subgraph: extensions are merged, renamed federation directives have
// their standard names, and federation's own types and fields are removed.
import type { ConstValueNode } from "graphql";
import type { LinkOptions } from "../../schema/options";
import type { TypeKind } from "../../model/declarations";
import type { DirectiveName } from "../../model/directives";
import type { FederationVersion } from "../../model/versions";

/** A use of a directive that subgraft has a decorator or an option for. */
export interface KnownDirective {
  readonly name: DirectiveName;
  readonly args: Readonly<Record<string, unknown>>;
}

export interface Directives {
  readonly known: readonly KnownDirective[];
  /** Every other directive, as SDL. */
  readonly custom: readonly string[];
}

export interface ImportedElement extends Directives {
  readonly name: string;
  readonly description?: string;
  readonly deprecationReason?: string;
}

export interface TypeReference {
  readonly name: string;
  /** Whether each level is nullable, outermost first. A type that is no list has one level. */
  readonly nullableByDepth: readonly boolean[];
}

/** An argument or an input field. */
export interface ImportedValue extends ImportedElement {
  readonly type: TypeReference;
  readonly defaultValue?: ConstValueNode;
}

export interface ImportedField extends ImportedValue {
  readonly args: readonly ImportedValue[];
}

export interface ImportedType extends ImportedElement {
  readonly kind: Exclude<TypeKind, "directive">;
  readonly fields: readonly ImportedField[];
  readonly values: readonly ImportedElement[];
  /** The interfaces that it implements, or a union's members. */
  readonly related: readonly string[];
  readonly specifiedByURL?: string;
}

export interface ImportedDirective {
  readonly name: string;
  readonly description?: string;
  readonly args: readonly ImportedValue[];
  readonly locations: readonly string[];
  readonly repeatable: boolean;
}

export interface ImportedSubgraph {
  readonly version: FederationVersion;
  readonly schema: ImportedElement;
  readonly importAs: Readonly<Record<string, string>>;
  readonly links: readonly LinkOptions[];
  readonly types: ReadonlyMap<string, ImportedType>;
  readonly directives: readonly ImportedDirective[];
  /** What the user should know about the ways in which the code differs from the SDL. */
  readonly notes: readonly string[];
}

export function has({ known }: Directives, name: DirectiveName): boolean {
  return known.some((use) => use.name === name);
}

/** Every use of a known directive, anywhere in the subgraph. */
export function allKnownDirectives({
  schema,
  types,
  directives,
}: ImportedSubgraph): KnownDirective[] {
  const members = [...types.values()].flatMap((type) => [
    type,
    ...type.values,
    ...type.fields.flatMap((field) => [field, ...field.args]),
  ]);
  return [schema, ...members, ...directives.flatMap(({ args }) => args)].flatMap((it) => it.known);
}
