import {
  declareMember,
  useOf,
  type Annotation,
  type DirectiveUse,
  type Declaration,
  type TypeDeclaration,
} from "../model/declarations";
import { directiveSpecs } from "../model/directives";
import { isNewer, type FederationVersion } from "../model/versions";
import { collectTypes, type CollectedTypes } from "./collect/collect-types";
import { possibleTypesOf, elementsOf, type SchemaElement } from "./elements";
import { resolveFieldSets, type ResolvedFieldSet } from "./field-sets";
import { findEntities, type ResolvedEntity } from "./keys";
import type { BuildConfig } from "./resolve-options";
import { placeDirectives, type Placement } from "./place-directives";
import type { Problems } from "./problems";
import type { TypeGraphql } from "./type-graphql/reader";

/**
 * A subgraph as it was declared, errors included. The rules validate it, and the schema is built
 * from it.
 */
export interface Draft extends CollectedTypes {
  readonly config: BuildConfig;
  readonly library: TypeGraphql;
  /** The schema itself, which carries directives too. */
  readonly schemaDefinition: Declaration;
  readonly elements: readonly SchemaElement[];
  readonly placement: Placement;
  readonly version: FederationVersion;
  readonly fieldSets: readonly ResolvedFieldSet[];
  readonly entities: ReadonlyMap<TypeDeclaration, ResolvedEntity>;
  readonly possibleTypes: (type: TypeDeclaration) => readonly TypeDeclaration[];
}

export function draftSubgraph(
  config: BuildConfig,
  library: TypeGraphql,
  problems: Problems,
): Draft {
  const collected = collectTypes(config, library, problems);
  const { types } = collected;
  const schemaDefinition = declareMember("schema", {
    annotations: schemaAnnotations(config),
    description: config.description,
  });
  const elements: SchemaElement[] = [
    { element: schemaDefinition, place: "schema" },
    ...elementsOf(types.values()),
  ];
  const placement = placeDirectives(elements, config.sdlNames, problems);
  const version = config.federation ?? lowestVersion(elements);
  if (!isNewer(directiveSpecs.listSize.since!, version)) addListSizes(elements, config);
  const fieldSets = resolveFieldSets(elements, types);
  return {
    ...collected,
    config,
    library,
    schemaDefinition,
    elements,
    placement,
    fieldSets,
    version,
    entities: findEntities(types, fieldSets),
    possibleTypes: possibleTypesOf(types.values()),
  };
}

function schemaAnnotations({
  composeDirectives = [],
  tags = [],
  contact,
  schemaDirectives = [],
}: BuildConfig): Annotation[] {
  return [
    ...composeDirectives.map((name) => ({
      name: "composeDirective" as const,
      args: { name: name.replace(/^@?/, "@") },
    })),
    ...tags.map((name) => ({ name: "tag" as const, args: { name } })),
    ...(contact ? [{ name: "contact" as const, args: { ...contact } }] : []),
    ...schemaDirectives.map((text) => ({ text })),
  ];
}

/** Tells a router's cost analysis how long a connection's lists can be. */
function addListSizes(elements: readonly SchemaElement[], { sdlNames }: BuildConfig): void {
  for (const { element, member } of elements) {
    if (
      element !== member ||
      !member.connection ||
      useOf(member, "listSize") ||
      useOf(member, "external")
    )
      continue;
    const args = {
      assumedSize: member.connection.defaultPageSize,
      slicingArguments: member.connection.backward ? ["first", "last"] : ["first"],
      sizedFields: ["edges", "nodes"],
      requireOneSlicingArgument: false,
    };
    member.directives.push({ name: "listSize", args, printedAs: sdlNames.print("listSize") });
  }
}

function lowestVersion(elements: readonly SchemaElement[]): FederationVersion {
  let version: FederationVersion = "2.3";
  for (const schemaElement of elements) {
    for (const use of schemaElement.element.directives) {
      const needed = versionNeeded(use, schemaElement).version;
      if (isNewer(needed, version)) version = needed;
    }
  }
  return version;
}

/** The version that one use of a directive needs, and the argument or place that makes it so. */
export function versionNeeded(
  use: DirectiveUse,
  { place }: SchemaElement,
): { version: FederationVersion; because?: string } {
  if (use.printedAs === undefined) return { version: "1" };
  const { since = "1", later = {} } = directiveSpecs[use.name];
  let needed: ReturnType<typeof versionNeeded> = { version: since };
  for (const [because, version] of Object.entries(later)) {
    if ((because === place || because in use.args) && isNewer(version, needed.version))
      needed = { version, because };
  }
  return needed;
}
