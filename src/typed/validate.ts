import type { Class } from "../common/classes";
import * as unchecked from "../index";
import type { NameFaults } from "./checks/names";
import type { Primitive } from "./checks/references";
import type { MemberOf, ParameterOf, Report, Verdict } from "./checks/verdict";

/** The declared type must hold what the schema gives, and have each property that the schema asks for. */
type Faults<Declared, Input, Output> = unknown extends Declared | Output
  ? never
  : Output extends null | undefined
    ? never
    : Output extends Primitive
      ? Output extends Declared
        ? never
        : // A branded string is narrower on purpose.
          [NonNullable<Declared>] extends [Output]
          ? never
          : "wrong type"
      : [NonNullable<Declared>] extends [Primitive]
        ? "wrong type"
        : Output extends readonly unknown[]
          ? never
          : [NonNullable<Input>] extends [Primitive]
            ? never
            : ObjectFaults<NonNullable<Declared>, NonNullable<Input>, Output>;

type ObjectFaults<Declared, Input, Output> =
  | NameFaults<Declared, keyof Input>
  | {
      [Name in keyof Output & keyof Declared & string]: NonNullable<Output[Name]> extends Primitive
        ? `${Name} has the ${Faults<Declared[Name], unknown, Output[Name]>}`
        : never;
    }[keyof Output & keyof Declared & string];

type DeclaredAt<Target, Name, Index> = [Name] extends [undefined]
  ? Target extends Class<infer Instance>
    ? Instance
    : unknown
  : [Index] extends [number]
    ? ParameterOf<MemberOf<Target, Name>, Index>
    : MemberOf<Target, Name>;

/**
 * Checks an argument, an input field, or a whole input or `@ArgsType` class with a schema of zod,
 * valibot, arktype or another Standard Schema library. The resolver gets the schema's output.
 */
export const Validate = unchecked.Validate as <Input, Output>(
  schema: unchecked.StandardSchema<Input, Output>,
) => <
  Target extends object,
  Name extends string | undefined = undefined,
  Index extends number | PropertyDescriptor | undefined = undefined,
>(
  target: Target,
  name?: Name,
  index?: Index,
) => Verdict<
  Report<
    Faults<DeclaredAt<Target, Name, Index>, Input, Output>,
    DeclaredAt<Target, Name, Index>,
    Output
  >
>;
