// Resolvers return rows, not instances: a row needs only what the class stores and cannot do without.
import type { Primitive, StandInFor } from "./references";

/** In a message: an object with the required properties of `Instance` that are not objects themselves. */
export interface RowOf<Instance> {
  instance: Instance;
}

/** A row of a union needs to fit one member. */
export type RowFaults<Given, Instance> = Given extends Primitive
  ? "wrong type"
  : Given extends readonly unknown[]
    ? "a list, where one value is needed"
    : Given extends Instance
      ? never
      : IsUntyped<Given> extends true
        ? never
        : true extends FitsMember<Given, Instance>
          ? never
          : MemberFaults<Given, Instance>;

export type IsUntyped<Row> = unknown extends Row ? true : string extends keyof Row ? true : false;

type FitsMember<Given, Instance> = Instance extends unknown
  ? [MemberFaults<Given, Instance>] extends [never]
    ? true
    : false
  : never;

type MemberFaults<Given, Instance> = Instance extends unknown
  ? PropertyFaults<Given, Instance, Exclude<keyof Instance & string, "__typename">>
  : never;

type PropertyFaults<Given, Instance, Name extends keyof Instance & string> = Name extends unknown
  ? [NonNullable<Instance[Name]>] extends [Primitive]
    ? Name extends keyof Given
      ? unknown extends Given[Name] | Instance[Name]
        ? never
        : ValueFaults<Awaited<Given[Name]>, Instance, Name>
      : IsNeeded<Instance, Name> extends true
        ? `the row lacks ${Name}`
        : never
    : never
  : never;

type ValueFaults<Value, Instance, Name extends keyof Instance & string> = Value extends
  null | undefined
  ? IsNeeded<Instance, Name> extends true
    ? `the row's ${Name} may be null or undefined`
    : never
  : // A database may give an id in any form.
    Name extends "id" | `${string}${"Id" | "ID" | "_id"}`
    ? never
    : Value extends
          Widened<Instance[Name]> | StandInFor<Instance[Name]> | ((...parameters: never) => unknown)
      ? never
      : `the row's ${Name} has the wrong type`;

type Widened<Value> = Value extends string
  ? string
  : Value extends number
    ? number
    : Value extends boolean
      ? boolean
      : Value;

/** A getter is a readonly property to the compiler, which only this test of identity can tell. */
type IsNeeded<Instance, Name extends keyof Instance> = null extends Instance[Name]
  ? false
  : undefined extends Instance[Name]
    ? false
    : (<T>() => T extends Pick<Instance, Name> ? 1 : 2) extends <T>() => T extends {
          -readonly [Same in keyof Pick<Instance, Name>]: Instance[Same];
        }
          ? 1
          : 2
      ? true
      : false;
