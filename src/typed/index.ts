// All that a subgraph's author imports: the values of subgraft and type-graphql, with signatures that check.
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

export * from "./subgraft-names";
export { buildSubgraph } from "../index";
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
