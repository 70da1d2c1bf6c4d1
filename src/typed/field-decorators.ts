// The checking signatures of type-graphql's decorators. Types only: each entry has its own copy of
// the library to take the values from.
import type * as typeGraphql from "type-graphql";
import type { CheckDefault, CheckInput } from "./checks/inputs";
import type { CheckMember } from "./checks/members";
import type { CheckOutput } from "./checks/outputs";
import type { MemberOf, ParameterOf, ResultOf, Verdict } from "./checks/verdict";

type Key = string | symbol;
type Thunk<Reference> = (returns?: void) => Reference;
type NullableOption = typeGraphql.FieldOptions["nullable"];
type ResolverOptions = Omit<typeGraphql.FieldOptions, "simple">;
type ArgsOptions = Pick<typeGraphql.ArgOptions, "validate" | "validateFn">;

/** The options whose values the checks read. */
interface Read<Nullable, Default = unknown> {
  nullable?: Nullable;
  defaultValue?: Default;
}

type OnMember<Reference, Nullable, Default> = <Target extends object, Name extends Key, Accessor>(
  target: Target,
  name: Name,
  accessor?: Accessor,
) => Verdict<
  CheckMember<MemberOf<Target, Name>, Accessor, Reference, Nullable> &
    CheckDefault<Default, Reference, Nullable>
>;

type OnMethod<Reference, Nullable> = <Target extends object, Name extends Key>(
  target: Target,
  name: Name,
  method: PropertyDescriptor,
) => Verdict<CheckOutput<ResultOf<MemberOf<Target, Name>>, Reference, Nullable>>;

type OnParameter<Reference, Nullable, Default> = <
  Target extends object,
  Name extends Key,
  Index extends number,
>(
  target: Target,
  name: Name,
  index: Index,
) => Verdict<CheckInput<ParameterOf<MemberOf<Target, Name>, Index>, Reference, Nullable, Default>>;

export interface CheckedField {
  <
    Reference extends object | symbol = object,
    Nullable extends NullableOption = undefined,
    const Default = undefined,
  >(
    type?: Thunk<Reference>,
    options?: typeGraphql.FieldOptions & Read<Nullable, Default>,
  ): OnMember<Reference, Nullable, Default>;
  <Nullable extends NullableOption = undefined>(
    options: typeGraphql.FieldOptions & Read<Nullable>,
  ): OnMember<unknown, Nullable, undefined>;
}

export interface CheckedOperation {
  <Reference extends object | symbol = object, Nullable extends NullableOption = undefined>(
    type?: Thunk<Reference>,
    options?: ResolverOptions & Read<Nullable>,
  ): OnMethod<Reference, Nullable>;
  <Nullable extends NullableOption = undefined>(
    options: ResolverOptions & Read<Nullable>,
  ): OnMethod<unknown, Nullable>;
}

export interface CheckedSubscription {
  <Reference extends object | symbol, Nullable extends NullableOption = undefined>(
    type: Thunk<Reference>,
    options: typeGraphql.SubscriptionOptions & Read<Nullable>,
  ): OnMethod<Reference, Nullable>;
  <Nullable extends NullableOption = undefined>(
    options: typeGraphql.SubscriptionOptions & Read<Nullable>,
  ): OnMethod<unknown, Nullable>;
}

export interface CheckedFieldResolver {
  <Reference extends object | symbol, Nullable extends NullableOption = undefined>(
    type: Thunk<Reference>,
    options?: ResolverOptions & Read<Nullable>,
  ): OnMethod<Reference, Nullable>;
  /** Without a type, the field is declared on a class that the compiler cannot see from here. */
  (options?: ResolverOptions): MethodDecorator;
}

export interface CheckedArg {
  <
    Reference extends object | symbol,
    Nullable extends NullableOption = undefined,
    const Default = undefined,
  >(
    name: string,
    type: Thunk<Reference>,
    options?: typeGraphql.ArgOptions & Read<Nullable, Default>,
  ): OnParameter<Reference, Nullable, Default>;
  <Nullable extends NullableOption = undefined, const Default = undefined>(
    name: string,
    options?: typeGraphql.ArgOptions & Read<Nullable, Default>,
  ): OnParameter<unknown, Nullable, Default>;
}

export interface CheckedArgs {
  <Reference extends object>(
    type: Thunk<Reference>,
    options?: ArgsOptions,
  ): OnParameter<Reference, false, undefined>;
  (options?: ArgsOptions): typeGraphql.ParameterDecorator;
}
