// All that a subgraph's author imports: the values of subgraft and type-graphql, with signatures that check.
// The build makes the ESM form from this file. Only this file may load type-graphql, so that each
// form has its own copy: ../index.mts says why.
import * as typeGraphql from "type-graphql";
import type { IdScalar } from "./checks/references";
import type {
  CheckedArg,
  CheckedArgs,
  CheckedField,
  CheckedFieldResolver,
  CheckedOperation,
  CheckedSubscription,
} from "./field-decorators";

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
export {
  ArgsType,
  ArgumentValidationError,
  AuthenticationError,
  AuthorizationError,
  Authorized,
  Ctx,
  Directive,
  Extensions,
  Float,
  GraphQLISODateTime,
  GraphQLTimestamp,
  Info,
  InputType,
  Int,
  InterfaceType,
  ObjectType,
  Resolver,
  Root,
  UseMiddleware,
  createMethodMiddlewareDecorator,
  createParameterDecorator,
  createResolverClassMiddlewareDecorator,
  createUnionType,
  registerEnumType,
} from "type-graphql";

export const ID = typeGraphql.ID as IdScalar;
export const Field = typeGraphql.Field as CheckedField;
export const Query = typeGraphql.Query as CheckedOperation;
export const Mutation = typeGraphql.Mutation as CheckedOperation;
export const Subscription = typeGraphql.Subscription as CheckedSubscription;
export const FieldResolver = typeGraphql.FieldResolver as CheckedFieldResolver;
export const Arg = typeGraphql.Arg as CheckedArg;
export const Args = typeGraphql.Args as CheckedArgs;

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
