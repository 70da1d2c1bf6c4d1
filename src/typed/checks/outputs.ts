// What the user's code gives must fit the schema.
import type { PageSource } from "../../model/relations";
import type { CursorFaults } from "./names";
import type { IsNullable, ItemsOf } from "./nullability";
import type { Composite, Known, Leaf, List, Meaning, StandInFor } from "./references";
import type { RowFaults, RowOf } from "./rows";
import type { Report } from "./verdict";

export type NullFault = "may be null or undefined, but is not nullable";

export type OutputFaults<Given, Reference, Nullable> = SettledFaults<
  Awaited<Given>,
  Meaning<Reference>,
  Nullable
>;

type SettledFaults<Given, Type, Nullable> = unknown extends Given
  ? never
  : Given extends null | void
    ? true extends IsNullable<Nullable>
      ? never
      : NullFault
    : Type extends Leaf<infer Output, unknown>
      ? Given extends Output | Error
        ? never
        : Given extends readonly unknown[]
          ? "a list, where one value is needed"
          : Given extends StandInFor<Output>
            ? never
            : "wrong type"
      : Given extends Error
        ? never
        : Type extends List<infer Item>
          ? Given extends Iterable<infer Value> & object
            ? OutputFaults<Value, Item, ItemsOf<Nullable>>
            : PageSourceFaults<Given, Item, Nullable>
          : Type extends Composite<infer Instance, infer Cursor>
            ? RowFaults<Given, Instance> | CursorFaults<Given, Instance, Cursor>
            : never;

/** A connection's resolver may give the page's queries in place of its rows. */
type PageSourceFaults<Given, Item, Nullable> =
  Given extends PageSource<infer Row>
    ? Composite<never, never> extends Item
      ? OutputFaults<Row, Item, ItemsOf<Nullable>>
      : "one value, where a list is needed"
    : "one value, where a list is needed";

/** For messages only. It leaves out the promises, errors and iterables that pass too. */
export type Output<Reference, Nullable, Type = Meaning<Reference>> = Type extends unknown
  ? | (Type extends List<infer Item>
        ? Output<Item, ItemsOf<Nullable>>[]
        : Type extends Composite<infer Instance, unknown>
          ? RowOf<Instance>
          : Type extends Leaf<infer Value, unknown>
            ? Known<Value>
            : never)
    | (true extends IsNullable<Nullable> ? null : never)
  : never;

/** Reports faults of an output. What is needed is worked out only if there are any. */
export type OutputReport<Faults, Given, Reference, Nullable> = [Faults] extends [never]
  ? unknown
  : Report<Faults, Given, Output<Reference, Nullable>>;

export type CheckOutput<Given, Reference, Nullable> = OutputReport<
  OutputFaults<Given, Reference, Nullable>,
  Given,
  Reference,
  Nullable
>;
