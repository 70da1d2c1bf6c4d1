// A property, getter or method that holds a field's value.
import type { InputFaults } from "./inputs";
import type { CheckOutput, NullFault, OutputFaults, OutputReport } from "./outputs";

/**
 * A property does not know whether its class is an input, so what is right for either passes, though
 * `null` never does without `nullable`. An optional one passes: a resolver may supply its value.
 */
export type CheckProperty<Declared, Reference, Nullable> = OutputReport<
  UnlessInput<OutputFaults<Exclude<Declared, undefined>, Reference, Nullable>, Declared, Reference>,
  Declared,
  Reference,
  Nullable
>;

type UnlessInput<Faults, Declared, Reference> = Faults extends NullFault
  ? Faults
  : [InputFaults<Declared, Reference, false>] extends [never]
    ? never
    : Faults;

/** `Accessor` is the decorator's third argument, which a property has none of. */
export type CheckMember<Member, Accessor, Reference, Nullable> = [Member] extends [
  ((...parameters: never) => infer Result) | undefined,
]
  ? CheckOutput<Result, Reference, Nullable>
  : unknown extends Accessor
    ? CheckProperty<Member, Reference, Nullable>
    : CheckOutput<Member, Reference, Nullable>;
