// The one way into type-graphql's metadata. What leaves this folder is plain declarations, never
// an entry of its store.
export { assertSupportedVersion, type BuildSchemaOptions, type TypeGraphql } from "./library";
export { isMappedClass, mapClass, propertiesOfClass, sourceOfMapped } from "./map-class";
export { readWrittenDirectives } from "./read-directives";
export { readDeclaredGuards, readMethodGuards } from "./read-guards";
export { argsClassesOf, isArgsClass, readParameters } from "./read-members";
export { ignoredNameOf, readWrittenOptions, type WrittenOptions } from "./read-options";
export {
  isResolverClass,
  readReferenceResolvers,
  readResolverClass,
  readUnlistedResolvers,
  resolvesFields,
  type Contribution,
  type ResolverField,
  type UnlistedResolver,
} from "./read-resolvers";
export {
  interfacePositionOf,
  kindsOfClass,
  readClassType,
  readEnum,
  readUnion,
  registeredKind,
  registeredName,
  registersImplementations,
  type ClassKind,
} from "./read-types";
export { classConfusedWith, noteDecorator, openStaticMethod } from "./static-methods";
export { implementationsOf, nextPosition, refreshIndex } from "./store-index";
export { traceDeclarations } from "./trace";
