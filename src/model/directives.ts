import {
  DirectiveLocation,
  GraphQLBoolean,
  GraphQLEnumType,
  GraphQLInt,
  GraphQLList,
  GraphQLNonNull,
  GraphQLScalarType,
  GraphQLString,
  type GraphQLFieldConfigArgumentMap,
  type GraphQLInputType,
} from "graphql";
import type { FederationVersion } from "./versions";

/** GraphQL's directive locations, with fields split in two because federation tells them apart. */
export const places = {
  object: { noun: "an object type", location: DirectiveLocation.OBJECT },
  interface: { noun: "an interface", location: DirectiveLocation.INTERFACE },
  union: { noun: "a union", location: DirectiveLocation.UNION },
  enum: { noun: "an enum", location: DirectiveLocation.ENUM },
  scalar: { noun: "a scalar", location: DirectiveLocation.SCALAR },
  input: { noun: "an input type", location: DirectiveLocation.INPUT_OBJECT },
  objectField: { noun: "a field of an object type", location: DirectiveLocation.FIELD_DEFINITION },
  interfaceField: { noun: "a field of an interface", location: DirectiveLocation.FIELD_DEFINITION },
  inputField: { noun: "an input field", location: DirectiveLocation.INPUT_FIELD_DEFINITION },
  argument: { noun: "an argument", location: DirectiveLocation.ARGUMENT_DEFINITION },
  enumValue: { noun: "an enum value", location: DirectiveLocation.ENUM_VALUE },
  schema: { noun: "the schema", location: DirectiveLocation.SCHEMA },
} as const;

export type Place = keyof typeof places;

export interface DirectiveSpec {
  /** What users call it, for messages. */
  readonly decorator: string;
  /** The first version that has it. Absent for what is not part of federation. */
  readonly since?: FederationVersion;
  /** Arguments and places that came later than the directive did. */
  readonly later?: Readonly<Record<string, FederationVersion>>;
  readonly places: readonly Place[];
  readonly args?: GraphQLFieldConfigArgumentMap;
  readonly repeatable?: boolean;
  /** It restricts who may read. Such a directive is never lost by redeclaring a field. */
  readonly access?: boolean;
  /** It changes the build, and is not printed. */
  readonly silent?: boolean;
}

function textScalar(name: string): GraphQLScalarType {
  return new GraphQLScalarType({ ...GraphQLString.toConfig(), name, description: undefined });
}

const required = (type: GraphQLScalarType | GraphQLList<GraphQLInputType>): GraphQLInputType =>
  new GraphQLNonNull(type);
const listOf = (
  type: GraphQLScalarType | GraphQLList<GraphQLInputType>,
): GraphQLList<GraphQLInputType> => new GraphQLList(required(type));

const fields = { type: required(textScalar("federation__FieldSet")) };
const text = { type: required(GraphQLString) };
const everywhere = (Object.keys(places) as Place[]).filter((place) => place !== "schema");
const guardable: Place[] = ["object", "objectField", "scalar", "enum"];

/** Every directive that subgraft writes, in the order in which they are printed on an element. */
const table = {
  extends: { decorator: "@Extends", since: "1", places: ["object", "interface"] },
  extendKeyword: { decorator: "@Extends", places: ["object", "interface"], silent: true },
  key: {
    decorator: "@Key",
    since: "1",
    later: { interface: "2.3" },
    places: ["object", "interface"],
    args: { fields, resolvable: { type: GraphQLBoolean, defaultValue: true } },
    repeatable: true,
  },
  interfaceObject: { decorator: "@InterfaceObject", since: "2.3", places: ["object"] },
  external: {
    decorator: "@External",
    since: "1",
    later: { object: "2.0" },
    places: ["object", "objectField"],
    args: { reason: { type: GraphQLString } },
  },
  requires: { decorator: "@Requires", since: "1", places: ["objectField"], args: { fields } },
  provides: { decorator: "@Provides", since: "1", places: ["objectField"], args: { fields } },
  shareable: { decorator: "@Shareable", since: "2.0", places: ["object", "objectField"] },
  override: {
    decorator: "@Override",
    since: "2.0",
    later: { label: "2.7" },
    places: ["objectField"],
    args: { from: text, label: { type: GraphQLString } },
  },
  inaccessible: { decorator: "@Inaccessible", since: "2.0", places: everywhere },
  tag: {
    decorator: "@Tag",
    since: "1",
    later: { schema: "2.3" },
    places: [...everywhere, "schema"],
    args: { name: text },
    repeatable: true,
  },
  authenticated: { decorator: "@Authenticated", since: "2.5", places: guardable, access: true },
  requiresScopes: {
    decorator: "@RequiresScopes",
    since: "2.5",
    places: guardable,
    args: { scopes: { type: required(listOf(listOf(textScalar("federation__Scope")))) } },
    access: true,
  },
  policy: {
    decorator: "@Policy",
    since: "2.6",
    places: guardable,
    args: { policies: { type: required(listOf(listOf(textScalar("federation__Policy")))) } },
    access: true,
  },
  context: {
    decorator: "@FederationContext",
    since: "2.8",
    places: ["object", "interface", "union"],
    args: { name: text },
    repeatable: true,
  },
  fromContext: {
    decorator: "@FromContext",
    since: "2.8",
    places: ["argument"],
    args: { field: { type: textScalar("federation__ContextFieldValue") } },
  },
  cost: {
    decorator: "@Cost",
    since: "2.9",
    places: ["object", "objectField", "argument", "inputField", "scalar", "enum"],
    args: { weight: { type: required(GraphQLInt) } },
  },
  listSize: {
    decorator: "@ListSize",
    since: "2.9",
    places: ["objectField", "interfaceField"],
    args: {
      assumedSize: { type: GraphQLInt },
      slicingArguments: { type: listOf(GraphQLString) },
      sizedFields: { type: listOf(GraphQLString) },
      requireOneSlicingArgument: { type: GraphQLBoolean, defaultValue: true },
    },
  },
  cacheTag: {
    decorator: "@CacheTag",
    since: "2.12",
    places: ["object", "objectField", "interfaceField"],
    args: { format: text },
    repeatable: true,
  },
  composeDirective: {
    decorator: "composeDirectives",
    since: "2.1",
    places: ["schema"],
    args: { name: { type: GraphQLString } },
    repeatable: true,
  },
  cacheControl: {
    decorator: "@CacheControl",
    places: ["object", "interface", "union", "objectField", "interfaceField"],
    args: {
      maxAge: { type: GraphQLInt },
      scope: {
        type: new GraphQLEnumType({
          name: "CacheControlScope",
          values: { PUBLIC: {}, PRIVATE: {} },
        }),
      },
      inheritMaxAge: { type: GraphQLBoolean },
    },
  },
  contact: {
    decorator: "contact",
    places: ["schema"],
    args: { name: text, url: { type: GraphQLString }, description: { type: GraphQLString } },
  },
  omittable: { decorator: "@Omittable", places: ["argument", "inputField"], silent: true },
  validate: {
    decorator: "@Validate",
    places: ["argument", "inputField", "input"],
    repeatable: true,
    silent: true,
  },
} satisfies Record<string, DirectiveSpec>;

export type DirectiveName = keyof typeof table;

export const directiveSpecs: Readonly<Record<DirectiveName, DirectiveSpec>> = table;
export const directiveNames = Object.keys(table) as readonly DirectiveName[];

export function isDirectiveName(name: string): name is DirectiveName {
  return Object.hasOwn(table, name);
}
