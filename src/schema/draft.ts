import {
  declareMember,
  useOf,
  isComposite,
  externalUseOf,
  type Annotation,
  type Declaration,
  type TypeDeclaration,
  type Member,
} from "../model/declarations";
import { directiveSpecs } from "../model/directives";
import { isNewer, type FederationVersion } from "../model/versions";
import { collectTypes, type CollectedTypes } from "./collect/collect-types";
import {
  possibleTypesOf,
  elementsOf,
  applicationsIn,
  type SchemaElement,
  type Application,
} from "./elements";
import { resolveFieldSets, type ResolvedFieldSet } from "./field-sets";
import { findEntities, type EntityMap } from "./keys";
import { placeDirectives, type Placement } from "./place-directives";
import type { Problems } from "./problems";
import type { BuildConfig } from "./resolve-options";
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
  /** Every field of an object type or interface. */
  readonly fields: readonly Member[];
  /** Those of the object types. */
  readonly objectFields: readonly { readonly type: TypeDeclaration; readonly field: Member }[];
  readonly placement: Placement;
  readonly applications: readonly Application[];
  readonly version: FederationVersion;
  readonly fieldSets: readonly ResolvedFieldSet[];
  readonly entities: EntityMap;
  /** Whether another subgraph resolves the field. */
  readonly isExternal: (type: TypeDeclaration, field: Member | undefined) => boolean;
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
  const fields = [...types.values()].filter(isComposite).flatMap((it) => [...it.members.values()]);
  const placement = placeDirectives(elements, config.sdlNames, problems);
  const written = applicationsIn(elements);
  const version = config.federation ?? lowestVersion(written);
  if (!isNewer(directiveSpecs.listSize.since!, version)) addListSizes(fields, config);
  const fieldSets = resolveFieldSets(written, types);
  const entities = findEntities(types, fieldSets);
  return {
    ...collected,
    config,
    library,
    schemaDefinition,
    elements,
    fields,
    objectFields: elements.flatMap(({ place, type, member }) =>
      place === "objectField" ? { type: type!, field: member! } : [],
    ),
    placement,
    // By now sizes have been added, and repeated keys removed.
    applications: applicationsIn(elements),
    fieldSets,
    version,
    entities,
    isExternal: prepareIsExternal(fieldSets),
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
function addListSizes(fields: readonly Member[], { sdlNames }: BuildConfig): void {
  for (const member of fields) {
    if (!member.connection || useOf(member, "listSize") || useOf(member, "external")) continue;
    const args = {
      assumedSize: member.connection.defaultPageSize,
      slicingArguments: member.connection.backward ? ["first", "last"] : ["first"],
      sizedFields: ["edges", "nodes"],
      requireOneSlicingArgument: false,
    };
    member.directives.push({ name: "listSize", args, printedAs: sdlNames.print("listSize") });
  }
}

/** Key fields of an `@extends` type were marked external in Federation 1, and still count as local. */
function prepareIsExternal(fieldSets: readonly ResolvedFieldSet[]): Draft["isExternal"] {
  const local = new Set(
    fieldSets
      .filter(({ use }) => use.name === "key")
      .filter(({ owner }) => useOf(owner, "extends") ?? useOf(owner, "extendKeyword"))
      .flatMap(({ fields }) => fields.map(({ member }) => member))
      .filter((member) => member && useOf(member, "external")),
  );
  return (type, field) => !!field && !local.has(field) && !!externalUseOf(type, field);
}

function lowestVersion(applications: readonly Application[]): FederationVersion {
  return applications
    .map((it) => versionNeeded(it).version)
    .reduce((highest, version) => (isNewer(version, highest) ? version : highest), "2.3");
}

/** A version, and the argument or place that asks for it if the directive itself does not. */
type NeededVersion = { version: FederationVersion; because?: string };

export function versionNeeded({ use, place }: Application): NeededVersion {
  if (use.printedAs === undefined) return { version: "1" };
  const { since = "1", later = {} } = directiveSpecs[use.name];
  let needed: NeededVersion = { version: since };
  for (const [because, version] of Object.entries(later)) {
    if ((because === place || because in use.args) && isNewer(version, needed.version))
      needed = { version, because };
  }
  return needed;
}
