// What a type thunk's result means in TypeScript.
import type { GraphQLScalarType } from "graphql";
import type { Class } from "../../common/classes";
import type { described, Described } from "../../model/descriptions";

declare const isId: unique symbol;

/** `GraphQLID` has the same TypeScript type as `GraphQLString`. This one can be told apart. */
export type IdScalar = GraphQLScalarType<string, string> & { readonly [isId]: true };

export type Primitive = string | number | boolean | bigint;

/** An ObjectId or a Decimal. graphql-js serializes it as a string or a number, but a `Date` as its time. */
export type StandInFor<Value> = [Extract<string, Value> | Extract<number, Value>] extends [never]
  ? never
  : { toJSON(): string; getTime?: never };

/** In a message, `unknown` would hide whether null is allowed. */
export type Known<Value> = unknown extends Value ? NonNullable<unknown> : Value;

/** A scalar or enum: what a resolver may return for it, and what a resolver gets. */
export interface Leaf<Output, Input = Output> {
  output: Output;
  input: Input;
}

/** An object, interface, union or input type. In a connection, its rows hold the cursor's properties too. */
export interface Composite<Instance, Cursor = never> {
  instance: Instance;
  cursor: Cursor;
}

export interface List<Item> {
  item: Item;
}

/** A `Leaf`, a `Composite` or a `List`. What the compiler cannot know is a leaf that takes anything. */
export type Meaning<Reference> = unknown extends Reference
  ? Leaf<unknown>
  : [Reference] extends [Composite<unknown, unknown>]
    ? Reference
    : [Reference] extends [readonly (infer Item)[]]
      ? List<Item>
      : [Reference] extends [GraphQLScalarType<infer Value, infer Serialized>]
        ? Reference extends IdScalar
          ? Leaf<string | number | bigint, string>
          : Leaf<ScalarOutput<Value, Serialized>, Value>
        : [Reference] extends [Class<infer Instance>]
          ? ClassMeaning<Reference, Instance>
          : typeof described extends keyof Reference
            ? DescriptorMeaning<Reference>
            : [keyof Reference] extends [never]
              ? UnionMeaning<Reference>
              : // An enum fits an index signature. The instances that stand for a union do not.
                [Reference] extends [Record<string, unknown>]
                ? EnumMeaning<Reference[keyof Reference]>
                : UnionMeaning<Reference>;

/** A scalar of strings may be `GraphQLID`. The usual scalars of dates and big integers take text. */
type ScalarOutput<Value, Serialized> = Value extends Date
  ? Value | string | Extract<Serialized, number>
  : Value extends bigint
    ? Value | number | string
    : string extends Value
      ? Value | number | bigint
      : Value;

type ClassMeaning<Reference, Instance> = Reference extends StringConstructor
  ? Leaf<string>
  : Reference extends NumberConstructor
    ? Leaf<number>
    : Reference extends BooleanConstructor
      ? Leaf<boolean>
      : Reference extends DateConstructor
        ? Leaf<Date | string, Date>
        : // Only `scalarsMap` gives these a meaning.
          Reference extends ObjectConstructor | BigIntConstructor | ArrayConstructor
          ? Leaf<unknown>
          : unknown extends Instance
            ? Leaf<unknown>
            : Composite<Instance>;

type DescriptorMeaning<Reference> = Reference extends {
  edge: Described<{ node: infer Node }>;
  page: { type: () => Described<{ after?: infer Cursor }> };
}
  ? List<Composite<Node, keyof NonNullable<Cursor>>>
  : Reference extends Described<infer Value>
    ? Reference extends { field: unknown } | { members: unknown }
      ? [Value] extends [object]
        ? Composite<Value>
        : Leaf<Value>
      : Reference extends { value: unknown }
        ? // By default an enum's descriptor says `string`, whatever its values are.
          string extends Value
          ? Leaf<unknown>
          : EnumMeaning<Value>
        : Leaf<ScalarOutput<Value, never>, Value>
    : never;

/** A database's "OPEN" is as good as `Status.Open`. */
type EnumMeaning<Value> = Leaf<Value | `${Value & string}`, Value>;

type UnionMeaning<Members> = object extends Members ? Leaf<unknown> : Composite<Members>;
