// Turns a connection's arguments into the page that its resolver gets.
import { types } from "node:util";
import { isObject, type Row } from "../common/instances";
import { propertyReader } from "../common/receivers";
import { memberByProperty, type TypeDeclaration } from "../model/declarations";
import type { ColumnKind, ConnectionConfig } from "../model/relations";
import { columnOf, filteredProperty, type Column } from "./columns";
import { combine, unfold, type Condition } from "./conditions";
import { Cursors } from "./cursors";
import { badArgument } from "./errors";
import { readFilter } from "./filters";
import { orderingOf, rowsAfter, type Ordering } from "./orders";

/** What a connection's resolver is asked for: the rows between two cursors. */
export interface Page<Cursor = Readonly<Record<string, unknown>>> {
  /** How many rows to return at most. It is one more than the client gets, to tell if more follow. */
  readonly limit: number;
  /** Return only rows that are sorted after these values. */
  readonly after?: Cursor;
  /** Return only rows that are sorted before these values. Needs the option `backward`. */
  readonly before?: Cursor;
  /** Return the rows from the far end, in reverse order. Needs the option `backward`. */
  readonly backward: boolean;
}

/** A page as a query: `WHERE where ORDER BY orderBy LIMIT limit`. */
export interface SortedPage<Cursor = Readonly<Record<string, unknown>>> extends Page<Cursor> {
  /** It is reversed already if the page is `backward`. */
  readonly orderBy: readonly Ordering[];
  /** The filter and the cursors together. Undefined if every row matches. */
  readonly where?: Condition;
  /** The filter alone, for counting. */
  readonly filter?: Condition;
  /** The kind of each property that these name. */
  readonly kinds: Readonly<Record<string, ColumnKind>>;
  /** In a batch with `match`: the properties that say whose a row is. Each parent needs its own page. */
  readonly match?: readonly string[];
}

/** A page of any connection. A resolver always gets all of `SortedPage`, but a test may pass it less. */
export type AnyPage<Cursor = unknown> = Page<Cursor> & Partial<SortedPage<Cursor>>;

/** It is a `SortedPage` if the connection's options name an order or a filter. */
export type PageFor<Cursor, Orders, Filter> = [NamesOf<Orders> | NamesOf<Filter>] extends [never]
  ? AnyPage<Cursor>
  : SortedPage<Cursor>;

type NamesOf<Options> = string extends keyof Options ? never : keyof Options;

interface Order {
  readonly forward: readonly Ordering[];
  readonly backward: readonly Ordering[];
  readonly cursors: Cursors;
}

/** By a page's `kinds`, which a copy of it keeps: how cursors read a row, with the node's getters. */
export const readersByKinds = new WeakMap<object, ReadonlyMap<string, (row: unknown) => unknown>>();

/** Without the option `backward`, arguments named `last` and `before` are the user's own. */
export function isBackward({ backward }: ConnectionConfig, args: Row): boolean {
  return backward && (args.last != null || (args.first == null && !!args.before && !args.after));
}

export class PageReader {
  private readonly orders = new Map<unknown, Order>();
  private readonly filtered = new Map<string, Column>();
  private readonly kinds: Record<string, ColumnKind> = {};
  private readonly readers = new Map<string, (row: unknown) => unknown>();

  constructor(
    private readonly connection: ConnectionConfig,
    private readonly coordinate: string,
    node: TypeDeclaration | undefined,
    private readonly match: readonly string[] | undefined,
  ) {
    const { name, cursor, orders = { "": {} }, filter = {} } = connection;
    readersByKinds.set(this.kinds, this.readers);
    for (const [orderName, directions] of Object.entries(orders)) {
      const properties = [...new Set([...Object.keys(directions), ...Object.keys(cursor)])];
      const columns = properties.map((it) => columnOf(connection, node, it));
      const [forward, backward] = [true, false].map((isForward) =>
        columns.map((it, at) =>
          orderingOf(it, (directions[it.property] === "desc") === isForward, at),
        ),
      ) as [Ordering[], Ordering[]];
      // A first order of just the cursor's properties keeps the cursors made before there were orders.
      const isOriginal =
        this.orders.size === 0 && String(properties) === String(Object.keys(cursor));
      const terms = forward.map(({ textProperty, ...term }) => term);
      const cursors = new Cursors(name, columns, isOriginal ? [] : [orderName, terms]);
      this.orders.set(orderName, { forward, backward, cursors });
      for (const { property, kind } of columns) {
        this.kinds[property] = kind;
        this.readers.set(property, propertyReader(node?.class, property));
      }
    }
    for (const property of Object.keys(filter)) {
      const member = node && memberByProperty(node, property);
      if (!member) continue;
      const column = columnOf(connection, node, filteredProperty(member), member);
      this.filtered.set(member.name, column);
      this.kinds[column.property] ??= column.kind;
    }
  }

  /** Throws BAD_USER_INPUT if the arguments are invalid. */
  read(args: Row): SortedPage {
    const { backward: mayGoBack, defaultPageSize, orders, filter: operators } = this.connection;
    const first = this.readSize(args, "first");
    const last = mayGoBack ? this.readSize(args, "last") : undefined;
    if (first !== undefined && last !== undefined)
      throw badArgument(["last"], `${this.coordinate} takes "first" or "last", but not both.`);
    const order = this.orderOf(args);
    const after = this.readCursor(args, "after", order);
    const before = mayGoBack ? this.readCursor(args, "before", order) : undefined;
    const backward = isBackward(this.connection, args);
    const page = { limit: (first ?? last ?? defaultPageSize) + 1, after, before, backward };

    const filter = readFilter(operators && args.filter, this.filtered);
    const where = combine("and", [
      filter,
      rowsAfter(order.forward, after),
      rowsAfter(order.backward, before),
    ]);
    const orderBy = backward ? order.backward : order.forward;
    const { property } = orderBy.at(-1)!;
    const query = {
      orderBy,
      where: unfold(where, property),
      filter: unfold(filter, property),
      kinds: this.kinds,
      ...(this.match && { match: this.match }),
    };
    // A resolver that sorts in its own way may spread or serialize its page, and has no use for these.
    const enumerable = (orders ?? operators) !== undefined;
    for (const [key, value] of Object.entries(query))
      Object.defineProperty(page, key, { value, enumerable });
    return page as SortedPage;
  }

  cursorMaker(args: Row): (row: unknown) => string {
    const { cursors, forward } = this.orderOf(args);
    return (row) =>
      cursors.encode((property) => {
        const value = this.readers.get(property)!(row);
        const name =
          types.isDate(value) && forward.find((it) => it.property === property)!.textProperty;
        return (name ? (row as Row)[name] : undefined) ?? value;
      });
  }

  /** A Date drops a column's microseconds, so the cursor's own row sorts after the cursor, for ever. */
  checkAdvance(rows: readonly unknown[], { after, before }: Page, args: Row): Error | undefined {
    for (const bound of [after, before]) {
      const date = bound && Object.keys(bound).find((it) => types.isDate(bound[it]));
      if (!date) continue;
      const cursor = this.orderOf(args).cursors.encode((property) => bound[property]);
      const isBound = (row: unknown): boolean =>
        isObject(row) &&
        Number(this.readers.get(date)!(row)) === Number(bound[date]) &&
        this.cursorMaker(args)(row) === cursor;
      if (!rows.some(isBound)) continue;
      return new Error(
        `${this.coordinate} returned the row of its cursor again, so paging would never end. If "${date}" has microseconds, which a Date cannot hold, store it as timestamptz(3), or select it as text and use the kind "timestamp". Otherwise compare with > and <, not >= and <=.`,
      );
    }
    return undefined;
  }

  private orderOf({ orderBy }: Row): Order {
    return (
      (this.connection.orders && this.orders.get(orderBy)) ?? this.orders.values().next().value!
    );
  }

  private readSize(args: Row, name: string): number | undefined {
    const size = (args[name] ?? undefined) as number | undefined;
    const { maxPageSize } = this.connection;
    if (size === undefined || (size >= 0 && size <= maxPageSize)) return size;
    throw badArgument(
      [name],
      `"${name}" of ${this.coordinate} must be from 0 to ${maxPageSize}, but is ${size}.`,
    );
  }

  private readCursor(args: Row, name: string, { cursors }: Order): Row | undefined {
    const cursor = args[name];
    if (typeof cursor !== "string") return undefined;
    const values = cursors.decode(cursor);
    if (values) return values;
    const order = this.orders.size > 1 ? " for the same orderBy" : "";
    throw badArgument(
      [name],
      `"${name}" is not a cursor of ${this.coordinate}. Pass one that this field returned${order}, or leave it out.`,
    );
  }
}
