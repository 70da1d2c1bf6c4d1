// A descriptor's field. Descriptors may refer to each other in a cycle, and the compiler cannot type
// one whose check reads a thunk that leads back to it. Scalars and enums lead nowhere, so the thunk is
// read only where the field's value is one of those, or where the field is on a root type.
import type { CheckBatch } from "./batches";
import type { CheckDefault } from "./inputs";
import type { CheckProperty } from "./members";
import type { CheckOutput } from "./outputs";
import type { Primitive } from "./references";
import type { CheckNames, MappedProperties } from "./names";
import type { MemberOf, ResultOf } from "./verdict";

/** What is left of a value without its promises, lists, maps and nulls. */
type Innermost<Value, Depth extends unknown[] = []> = Depth["length"] extends 6
  ? unknown
  : Value extends PromiseLike<infer Inner> | ReadonlyMap<unknown, infer Inner>
    ? Innermost<Inner, [...Depth, 0]>
    : Value extends readonly (infer Item)[]
      ? Innermost<Item, [...Depth, 0]>
      : Exclude<Value, null | void | Error>;

type LeafReference<Thunk, Value> =
  unknown extends Innermost<Value>
    ? unknown
    : [Innermost<Value>] extends [never]
      ? unknown
      : [Innermost<Value>] extends [Primitive | Date]
        ? ResultOf<Thunk>
        : unknown;

/** A root type can have itself as a field, whose value is then an empty object. */
type RootReference<Thunk, Value> =
  object extends Innermost<Value>
    ? unknown
    : [Innermost<Value>] extends [never]
      ? unknown
      : ResultOf<Thunk>;

/** What a call of `field()` gave. `given` holds the names of its options. */
export interface FieldCall {
  given: unknown;
  thunk: unknown;
  nullable: unknown;
  result: unknown;
  property: unknown;
  foreignKey: unknown;
}

/** Without `type`, a call adds to a field that is declared elsewhere. */
export type CheckField<Row, Call extends FieldCall, MustExist> = "foreignKey" extends Call["given"]
  ? CheckNames<Row, MappedProperties<Call["foreignKey"]>>
  : "type" extends Call["given"]
    ? "resolve" extends Call["given"]
      ? CheckOutput<Call["result"], LeafReference<Call["thunk"], Call["result"]>, Call["nullable"]>
      : CheckStored<MemberOf<Row, Call["property"]>, Call["thunk"], Call["nullable"]> &
          ("external" extends Call["given"]
            ? unknown
            : MustExist extends true
              ? CheckNames<Row, Call["property"]>
              : unknown)
    : unknown;

type CheckStored<Member, Thunk, Nullable> = [Member] extends [
  (...parameters: never) => infer Result,
]
  ? CheckOutput<Result, LeafReference<Thunk, Result>, Nullable>
  : CheckProperty<Member, LeafReference<Thunk, Member>, Nullable>;

export type CheckInputField<Value, Name, Thunk, Nullable, Default> = [Thunk] extends [undefined]
  ? unknown
  : CheckNames<Value, Name> &
      CheckStored<MemberOf<Value, Name>, Thunk, Nullable> &
      CheckDefault<Default, LeafReference<Thunk, Default>, Nullable>;

export type CheckRootField<Result, Thunk, Nullable> = [Thunk] extends [undefined]
  ? unknown
  : CheckOutput<Result, RootReference<Thunk, Result>, Nullable>;

export type CheckBatchField<Result, Thunk, Nullable, Match> = [Thunk] extends [undefined]
  ? unknown
  : CheckBatch<Result, LeafReference<Thunk, Result>, Nullable, Match>;
