// The user's code must accept whatever the schema lets a client send.
import type { IsNullable, ItemsOf } from "./nullability";
import type { OutputFaults, OutputReport } from "./outputs";
import type { Composite, Known, Leaf, List, Meaning } from "./references";
import type { Report } from "./verdict";

export type InputFaults<Declared, Reference, Nullable> = unknown extends Declared
  ? never
  : | ValueFaults<NonNullable<Declared>, Meaning<Reference>, Nullable>
    | (null extends Declared ? never : WhenNullable<Nullable, "a client may send null">);

type WhenNullable<Nullable, Then> = IsNullable<Nullable> extends true ? Then : never;

type ValueFaults<Declared, Type, Nullable> =
  Type extends List<infer Item>
    ? [ItemOf<Declared>] extends [never]
      ? never[] extends Declared
        ? never
        : "one value, where a list is needed"
      : InputFaults<ItemOf<Declared>, Item, ItemsOf<Nullable>>
    : Type extends Leaf<unknown, infer Sent>
      ? unknown extends Sent
        ? never
        : // A branded string, or a shape for a JSON object, is narrower on purpose.
          [Declared, Declared] extends [Sent, object]
          ? never
          : Mismatch<Sent, Declared>
      : Type extends Composite<infer Sent>
        ? string extends keyof Sent | keyof Declared
          ? never
          : Mismatch<Sent, Declared>
        : never;

type ItemOf<Declared> = Declared extends Iterable<infer Item> & object ? Item : never;

type Mismatch<Sent, Declared> = [Sent] extends [Declared]
  ? never
  : [Declared] extends [readonly unknown[]]
    ? "a list, where one value is needed"
    : "wrong type";

/** For messages only. As the branch of a conditional, a union is printed by its members. */
export type Input<Reference, Nullable, Type = Meaning<Reference>> = Type extends unknown
  ? | (Type extends List<infer Item>
        ? Input<Item, ItemsOf<Nullable>>[]
        : Type extends Composite<infer Sent> | Leaf<unknown, infer Sent>
          ? Known<Sent>
          : never)
    | WhenNullable<Nullable, null>
  : never;

/** `Default` is the type of the option `defaultValue`. */
export type CheckInput<Declared, Reference, Nullable, Default> = Report<
  | InputFaults<Declared, Reference, Nullable>
  | (undefined extends Declared ? never : WhenOmitted<Nullable, Default, "a client may omit it">),
  Declared,
  Input<Reference, Nullable> | WhenOmitted<Nullable, Default, undefined>
> &
  CheckDefault<Default, Reference, Nullable>;

type WhenOmitted<Nullable, Default, Then> = unknown extends Default
  ? never
  : undefined extends Default
    ? WhenNullable<Nullable, Then>
    : never;

/** Only the kind of value. The build checks the rest, and knows what GraphQL coerces and fills in. */
export type CheckDefault<Default, Reference, Nullable> = [Default] extends [undefined]
  ? unknown
  : OutputReport<
      `defaultValue: ${Extract<OutputFaults<Default, Reference, Nullable>, `${string}wrong type`>}`,
      Default,
      Reference,
      Nullable
    >;

/** Refuses a parameter whose type has no property in common with the object that it gets. */
export type CheckKind<Declared, Gets> = Report<
  Gets extends Declared
    ? never
    : [keyof NonNullable<Declared> & keyof Gets] extends [never]
      ? "wrong type"
      : never,
  Declared,
  Gets
>;
