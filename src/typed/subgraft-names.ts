// What both forms of the entry take from subgraft. It must not load type-graphql.
// A name that is not listed here is handed on as it is. To check one, give the same value a signature
// that returns a `Verdict`, and list it.
export * from "../index";
export type { TypedSettings } from "./checks/nullability";
export type { IdScalar } from "./checks/references";
export {
  describeConnection,
  describeInput,
  describeInterface,
  describeMutation,
  describeObject,
  describeQuery,
  describeSubscription,
  type ConnectionDescriptor,
  type InputDescriptor,
  type InterfaceDescriptor,
  type ObjectDescriptor,
  type OperationDescriptor,
  type SubscriptionDescriptor,
} from "./descriptors";
export {
  BatchResolver,
  ForeignKey,
  PageArgs,
  ReferenceResolver,
  Roots,
  Selected,
} from "./relation-decorators";
export { Validate } from "./validate";
export type {
  ArgOptions,
  AuthChecker,
  AuthCheckerInterface,
  ClassType,
  ContainerType,
  Maybe,
  MiddlewareFn,
  MiddlewareInterface,
  NextFn,
  ResolverData,
  ResolverInterface,
  SubscribeResolverData,
  SubscriptionHandlerData,
  ValidatorFn,
} from "type-graphql";
