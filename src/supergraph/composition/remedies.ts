/** What a remedy may mention: the composer's message, and its first coordinate and type. */
export interface RemedyInput {
  readonly message: string;
  readonly type: string;
  readonly coordinate: string;
  /** Whether the type has a key, or is a root type, so that its fields are shared one by one. */
  readonly sharedByField: boolean;
}

/** The same advice twice: for decorators and descriptors, and for SDL. */
type Remedy = (subject: RemedyInput) => { readonly code: string; readonly sdl: string };

const share: Remedy = ({ type, coordinate, sharedByField }) =>
  sharedByField
    ? {
        code: `Add @Shareable() to ${coordinate} in each subgraph that resolves it. To move it instead, add @Override("<its old subgraph>") in the new one; if a subgraph only reads it, mark it @External() there.`,
        sdl: `Add @shareable to ${coordinate} in each subgraph that resolves it, or move it with @override(from: "<its old subgraph>").`,
      }
    : {
        code: `Add @Shareable() to the class ${type} in each subgraph. If you cannot edit the class, pass describeObject(${type}).shareable() in each subgraph's \`types\`.`,
        sdl: `Add @shareable to the type ${type} in each subgraph.`,
      };

const agreeOnType: Remedy = ({ coordinate }) => ({
  code: `Give ${coordinate} the same type in each subgraph, as in @Field(() => Int) or @Arg("name", () => Int). Without that function a number is a Float and a string a String, never an ID.`,
  sdl: `Give ${coordinate} the same type in each subgraph.`,
});

const agreeOnDefault: Remedy = ({ coordinate }) => ({
  code: `Give ${coordinate} the same { defaultValue } in each subgraph. A property's initial value counts as one.`,
  sdl: `Give ${coordinate} the same default value in each subgraph.`,
});

const declareEverywhere: Remedy = ({ coordinate }) => ({
  code: `Declare ${coordinate} in each subgraph. If it is required, { nullable: true } also lets the supergraph leave it out.`,
  sdl: `Declare ${coordinate} in each subgraph. If it is required, making it optional also lets the supergraph leave it out.`,
});

const agreeOnValues: Remedy = ({ type }) => ({
  code: `Give the enum ${type} the same values in each subgraph, or hide the extra ones with describeEnum(${type}).value("<name>", { inaccessible: true }) in \`types\`.`,
  sdl: `Give the enum ${type} the same values in each subgraph, or mark the extra ones @inaccessible.`,
});

const giveKey: Remedy = ({ type }) => ({
  code: `Give ${type} a @Key("...") in the subgraph that has the field, resolvable and made of fields that the other subgraphs have too. If ${type} is not an entity, declare the same fields in each subgraph.`,
  sdl: `Give ${type} a @key(fields: "...") in the subgraph that has the field, resolvable and made of fields that the other subgraphs have too. If ${type} is not an entity, declare the same fields in each subgraph.`,
});

const makeReachable: Remedy = (subject) => {
  const unresolvable = /@key defined on [\w ]+ "(\w+)" in subgraph "(.*?)" are resolvable/;
  const [, type, subgraph] = unresolvable.exec(subject.message) ?? [];
  if (type === undefined) return giveKey(subject);
  const reason = `in ${subgraph}, or move its fields to another subgraph: the gateway cannot fetch the fields of a stub.`;
  return {
    code: `Remove { resolvable: false } from the @Key of ${type} ${reason}`,
    sdl: `Remove resolvable: false from the @key of ${type} ${reason}`,
  };
};

const hideOrShow: Remedy = () => ({
  code: "Add @Inaccessible() to what refers to the hidden element as well, or take it off that element.",
  sdl: "Add @inaccessible to what refers to the hidden element as well, or take it off that element.",
});

const oneOverride: Remedy = ({ coordinate }) => ({
  code: `Keep one @Override("<its old subgraph>") on ${coordinate}, in the subgraph that takes it over, and no @External(), @Requires() or @Provides() that conflicts with it.`,
  sdl: `Keep one @override(from: "<its old subgraph>") on ${coordinate}, in the subgraph that takes it over, and no @external, @requires or @provides that conflicts with it.`,
});

const dropOverride: Remedy = ({ coordinate }) => ({
  code: `Once the move is deployed, remove ${coordinate} from its old subgraph, then its @Override().`,
  sdl: `Once the move is deployed, remove ${coordinate} from its old subgraph, then its @override.`,
});

const markExternal: Remedy = () => ({
  code: "Add @External() to the fields that the field set names and another subgraph resolves.",
  sdl: "Add @external to the fields that the field set names and another subgraph resolves.",
});

export const remedies: Readonly<Record<string, Remedy | undefined>> = {
  INVALID_FIELD_SHARING: share,
  FIELD_TYPE_MISMATCH: agreeOnType,
  FIELD_ARGUMENT_TYPE_MISMATCH: agreeOnType,
  EXTERNAL_TYPE_MISMATCH: agreeOnType,
  EXTERNAL_ARGUMENT_TYPE_MISMATCH: agreeOnType,
  INCONSISTENT_BUT_COMPATIBLE_FIELD_TYPE: ({ coordinate }) => ({
    code: `Give ${coordinate} the same type and the same { nullable } in each subgraph.`,
    sdl: `Give ${coordinate} the same type in each subgraph.`,
  }),
  FIELD_ARGUMENT_DEFAULT_MISMATCH: agreeOnDefault,
  INPUT_FIELD_DEFAULT_MISMATCH: agreeOnDefault,
  EXTERNAL_ARGUMENT_DEFAULT_MISMATCH: agreeOnDefault,
  INCONSISTENT_DEFAULT_VALUE_PRESENCE: agreeOnDefault,
  REQUIRED_ARGUMENT_MISSING_IN_SOME_SUBGRAPH: declareEverywhere,
  REQUIRED_INPUT_FIELD_MISSING_IN_SOME_SUBGRAPH: declareEverywhere,
  INCONSISTENT_ARGUMENT_PRESENCE: declareEverywhere,
  INCONSISTENT_INPUT_OBJECT_FIELD: declareEverywhere,
  ENUM_VALUE_MISMATCH: agreeOnValues,
  INCONSISTENT_ENUM_VALUE_FOR_INPUT_ENUM: agreeOnValues,
  SATISFIABILITY_ERROR: makeReachable,
  REFERENCED_INACCESSIBLE: hideOrShow,
  ONLY_INACCESSIBLE_CHILDREN: hideOrShow,
  IMPLEMENTED_BY_INACCESSIBLE: hideOrShow,
  DEFAULT_VALUE_USES_INACCESSIBLE: hideOrShow,
  OVERRIDE_FROM_SELF_ERROR: oneOverride,
  OVERRIDE_SOURCE_HAS_OVERRIDE: oneOverride,
  OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE: oneOverride,
  FROM_SUBGRAPH_DOES_NOT_EXIST: ({ coordinate }) => ({
    code: `Name the old subgraph in the @Override() of ${coordinate}, or remove it if that subgraph is gone.`,
    sdl: `Name the old subgraph in the @override of ${coordinate}, or remove it if that subgraph is gone.`,
  }),
  OVERRIDDEN_FIELD_CAN_BE_REMOVED: dropOverride,
  OVERRIDE_DIRECTIVE_CAN_BE_REMOVED: dropOverride,
  REQUIRES_FIELDS_MISSING_EXTERNAL: markExternal,
  PROVIDES_FIELDS_MISSING_EXTERNAL: markExternal,
  EXTERNAL_MISSING_ON_BASE: ({ coordinate }) => ({
    code: `Add the subgraph that resolves ${coordinate}, or take @External() off it where it belongs.`,
    sdl: `Add the subgraph that resolves ${coordinate}, or take @external off it where it belongs.`,
  }),
  EXTERNAL_UNUSED: ({ coordinate }) => ({
    code: `Name ${coordinate} in a @Requires() or @Provides(), or remove the field.`,
    sdl: `Name ${coordinate} in a @requires or @provides, or remove the field.`,
  }),
  EXTENSION_WITH_NO_BASE: ({ type }) => ({
    code: `Add the subgraph that defines ${type}, or take @Extends() off the class.`,
    sdl: `Add the subgraph that defines ${type}, or define it here, without "extend" and @extends.`,
  }),
  TYPE_KIND_MISMATCH: ({ type }) => ({
    code: `Rename one ${type}, as in @ObjectType("OtherName"). If the class stands for another subgraph's interface, add @InterfaceObject() to it.`,
    sdl: `Rename one ${type}. If the object type stands for another subgraph's interface, add @interfaceObject to it.`,
  }),
  INTERFACE_OBJECT_USAGE_ERROR: ({ type }) => ({
    code: `One subgraph must have ${type} as an @InterfaceType() with a @Key("..."), and one with @InterfaceObject() must have none of its implementations.`,
    sdl: `One subgraph must have ${type} as an interface with a @key, and one with @interfaceObject must have none of its implementations.`,
  }),
  INCONSISTENT_ENTITY: ({ type }) => ({
    code: `Add @Key("...") to ${type} in each subgraph, with { resolvable: false } where it is only referred to.`,
    sdl: `Add @key to ${type} in each subgraph, with resolvable: false where it is only referred to.`,
  }),
  NO_QUERIES: () => ({
    code: "Add a @Query() to a resolver of at least one subgraph.",
    sdl: "Add a field of the type Query to at least one subgraph.",
  }),
};
