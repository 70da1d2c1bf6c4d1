// What batch resolvers, foreign keys and connections declare.
import type { CallSite } from "../common/call-site";
import type { MaybePromise } from "../common/promises";

/** A property of a row, or for each part of a compound key, the row's property that holds it. */
export type PropertyMap = string | Readonly<Record<string, string>>;

export function rowPropertiesOf(map: PropertyMap = {}): string[] {
  return typeof map === "string" ? [map] : Object.values(map);
}

/** Turns one value of a key, as text, into what is compared. `property` says which value it is. */
export type CompareBy = (value: string, property: string) => string | number | bigint;

/** What both kinds of batch take. */
export interface BatchOptions {
  /**
   * The most references or parents that one call gets. More are split into calls that run at the
   * same time. By default there is no limit.
   */
  readonly maxBatchSize?: number;
  /**
   * Says which keys are equal, such as `(value) => value.toLowerCase()` for a column that ignores
   * case. It is applied to both sides. By default text must be the same, except in a UUID.
   */
  readonly compareBy?: CompareBy;
}

export interface BatchDeclaration extends BatchOptions {
  /**
   * For each `@Roots` parameter, in order: the parent's property, or undefined for the whole
   * parent.
   */
  readonly roots: readonly (string | undefined)[];
  readonly match?: PropertyMap;
}

export interface ForeignKeyDeclaration {
  readonly properties: PropertyMap;
  readonly site?: CallSite;
}

/** What each kind of value in a cursor is, to a resolver. */
export interface CursorValues {
  /** A 32-bit integer. */
  int: number;
  /** A 64-bit integer, in decimal. */
  bigint: string;
  float: number;
  /** A number of any precision, in decimal. */
  decimal: string;
  string: string;
  uuid: string;
  /** To the millisecond. */
  date: Date;
  /** A date or an instant of any precision, as the text that the rows have. */
  timestamp: string;
}

/** The properties by which rows are sorted, and the kind of each. */
export type CursorFields = Readonly<Record<string, keyof CursorValues>>;

/** `"other"` is for a property outside the cursor whose field's type does not tell, such as an ID. */
export type ColumnKind = keyof CursorValues | "other";

export type Direction = "asc" | "desc";

export const textOperators: readonly string[] = ["contains", "icontains", "startsWith", "endsWith"];
export const filterOperators = [
  ...(["eq", "ne", "in", "notIn", "lt", "lte", "gt", "gte", "isNull"] as const),
  ...(["contains", "icontains", "startsWith", "endsWith"] as const),
];

export type FilterOperator = (typeof filterOperators)[number];

/** The queries of a page. Each runs only if the request needs it. */
export interface PageSource<Row> {
  rows(): MaybePromise<readonly Row[]>;
  /**
   * How many rows match `page.filter`. In a batch with `match`: for each parent that has any, a row
   * with the matched properties and `count`.
   */
  count(): MaybePromise<
    number | bigint | string | readonly { readonly count: number | bigint | string }[]
  >;
}

export function isPageSource(value: unknown): value is PageSource<unknown> {
  const { rows, count } = (value ?? {}) as Partial<PageSource<unknown>>;
  return typeof rows === "function" && typeof count === "function";
}

export interface ConnectionConfig {
  readonly name: string;
  /** What the names of its types start with. */
  readonly prefix: string;
  /** The class or descriptor of its nodes. */
  readonly node: unknown;
  readonly orders?: Readonly<Record<string, Readonly<Record<string, Direction>>>>;
  readonly filter?: Readonly<Record<string, readonly FilterOperator[]>>;
  readonly totalCount: boolean;
  readonly cursor: CursorFields;
  readonly defaultPageSize: number;
  readonly maxPageSize: number;
  readonly backward: boolean;
}

const connectionsByDescriptor = new WeakMap<object, ConnectionConfig>();

export function attachConnection(descriptor: object, connection: ConnectionConfig): void {
  connectionsByDescriptor.set(descriptor, connection);
}

export function connectionOf(value: unknown): ConnectionConfig | undefined {
  return connectionsByDescriptor.get(value as object);
}
