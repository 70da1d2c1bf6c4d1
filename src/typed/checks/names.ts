// Options that name a property of the rows.
import type { PropertyMap } from "../../model/relations";
import type { IsUntyped } from "./rows";
import type { Report } from "./verdict";

/** The row's side of a `PropertyMap`. */
export type MappedProperties<Map> = Map extends string ? Map : Map[keyof Map];

/** What can name a property of the row. Any string can, if the row's type is not given. */
export type PropertyOf<Row> = unknown extends Row ? string : keyof Row & string;

export type PropertyMapOf<Row> = unknown extends Row
  ? PropertyMap
  : PropertyOf<Row> | Readonly<Record<string, PropertyOf<Row>>>;

/** A fault for each name that the row does not have. `keyof` omits private members; an index sees them. */
export type NameFaults<Row, Name> = Name extends string
  ? string extends Name
    ? never
    : Name extends (Row extends unknown ? keyof Row : never)
      ? never
      : IsUntyped<Row> extends true
        ? never
        : unknown extends (Row & Record<Name, unknown>)[Name]
          ? `there is no property ${Name}`
          : never
  : never;

export type CheckNames<Row, Names> = Report<NameFaults<Row, Names>, Names, keyof Row & string>;

/** A class need not declare all that its rows hold, so only a name that is nearly one of its own fails. */
export type CheckSpelling<Instance, Names> = CheckNames<
  Instance,
  Misspelled<Names, keyof Instance>
>;

/** Rows that are typed as their class may hold more than it says. */
export type CursorFaults<Row, Instance, Cursor> = [Cursor] extends [never]
  ? never
  : [Instance] extends [Row]
    ? never
    : NameFaults<Row, Cursor>;

/** A class that declares a foreign key is taken to declare them all. */
export type CheckForeignKey<Instance, Names> = [
  Extract<keyof Instance, `${string}${"Id" | "_id"}`>,
] extends [never]
  ? CheckSpelling<Instance, Names>
  : CheckNames<Instance, Names>;

/** Two names are one slip apart if they are equal when each may lose a letter. */
type Misspelled<Name, Known> = Name extends string
  ? [Shortened<Lowercase<Name>> & Shortened<Lowercase<Known & string>>] extends [never]
    ? never
    : Name
  : never;

type Shortened<
  Rest,
  Start extends string = "",
  Found = never,
> = Rest extends `${infer First}${infer Others}`
  ? Shortened<Others, `${Start}${First}`, Found | `${Start}${Others}`>
  : Found | Start;
