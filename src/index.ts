import "reflect-metadata";
import { buildSubgraphWith } from "./schema/build-subgraph";
import type { BuildSubgraphOptions } from "./schema/options";
import { explainStandardDecorators } from "./common/standard-decorators";
import type { BuiltSubgraph } from "./model/subgraph";

export { applyPatch } from "./resolvers/apply-patch";
export type { BuildSubgraphOptions, ContactOptions, LinkOptions } from "./schema/options";
export { SubgraphBuildError } from "./schema/problems";
export type { Comparison, Condition } from "./connections/conditions";
export type { Ordering } from "./connections/orders";
export type { Page, SortedPage } from "./connections/page";
export { pageRows } from "./connections/page-rows";
export { RowGuard } from "./decorators/row-guard";
export type { RowGuardOptions } from "./model/row-guards";
export { OmitType, PartialType, PickType, type MappedClass } from "./decorators/mapped-types";
export { Validate } from "./decorators/validate";
export type { StandardSchema } from "./model/validators";
export { InputError, type InputIssue } from "./resolvers/input-errors";
export { describeResult, type ResultOptions } from "./descriptors/results";
export { Reads, Selected } from "./decorators/selection";
export { selectionOf, type Selection } from "./resolvers/selection";
export {
  Authenticated,
  CacheControl,
  CacheTag,
  Cost,
  Extends,
  External,
  FederationContext,
  FromContext,
  Inaccessible,
  InterfaceObject,
  Key,
  ListSize,
  Omittable,
  Override,
  Policy,
  Provides,
  Requires,
  RequiresScopes,
  Shareable,
  Tag,
} from "./decorators/directives";
export {
  Injected,
  Reference,
  ReferenceResolver,
  type ReferenceResolverOptions,
} from "./decorators/references";
export {
  BatchResolver,
  ForeignKey,
  PageArgs,
  Roots,
  type BatchResolverOptions,
} from "./decorators/relations";
export {
  describeConnection,
  type Connection,
  type ConnectionDescriptor,
  type ConnectionOptions,
  type PageOf,
} from "./descriptors/connections";
export { describeDirective } from "./descriptors/custom-directives";
export { describeInput, type InputDescriptor } from "./descriptors/inputs";
export {
  describeEnum,
  describeScalar,
  type EnumDescriptor,
  type ScalarDescriptor,
} from "./descriptors/leaves";
export type { FieldOptions } from "./descriptors/member-options";
export {
  describeInterface,
  describeObject,
  type BatchFieldOptions,
  type InterfaceDescriptor,
  type ObjectDescriptor,
} from "./descriptors/objects";
export {
  describeMutation,
  describeQuery,
  describeSubscription,
  type OperationDescriptor,
  type SubscriptionDescriptor,
} from "./descriptors/roots";
export { describeUnion, type UnionDescriptor } from "./descriptors/unions";
export { addCacheTags } from "./caching/cache-tags";
export {
  createPubSub,
  type PubSub,
  type PubSubBroker,
  type PubSubOptions,
  type TopicArguments,
} from "./pubsub/create-pub-sub";
export type { FieldSet } from "./model/field-sets";
export type { SourceLocation } from "./common/call-site";
export type { BatchOptions, FilterOperator, PageSource } from "./model/relations";
export type { Grants } from "./model/grants";
export type { SubgraphGuards } from "./model/guards";
export type { BuildProblemCode, BuildWarningCode } from "./model/problem-codes";
export type { BuildProblem, BuildWarning } from "./model/problems";
export type { BuiltSubgraph, Subgraph } from "./model/subgraph";
export type { FederationVersion } from "./model/versions";

explainStandardDecorators();

/**
 * Builds a subgraph from resolver classes, entity classes and descriptors.
 * Rejects with a `SubgraphBuildError` that lists every mistake.
 */
export async function buildSubgraph<Context = unknown>(
  options: BuildSubgraphOptions<Context>,
): Promise<BuiltSubgraph> {
  // Loaded here, not above, so that a program that comes in through index.mjs never loads this copy.
  return buildSubgraphWith(await import("type-graphql"), options);
}
