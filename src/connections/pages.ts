// Turns a connection's arguments into a `Page`, and the resolver's rows into edges and page info.
import { GraphQLError } from "graphql";
import type { Class } from "../common/classes";
import { isObject, kindOf, type Row } from "../common/instances";
import { andThen } from "../common/promises";
import { handleRejections } from "../common/rejections";
import { settleEach } from "../common/settle-each";
import type { Load } from "../model/user-resolvers";
import type { ConnectionConfig } from "../model/relations";
import type { ResolveWithReceiver } from "../resolvers/calls";
import { propertyReader } from "../common/receivers";
import { Cursors } from "./cursors";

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

export class Pages {
  private readonly cursors: Cursors;
  private readonly readers: ReadonlyMap<string, (row: unknown) => unknown>;
  private readonly cursorOf: (row: unknown) => string;

  constructor(
    private readonly connection: ConnectionConfig,
    private readonly coordinate: string,
    nodeClass: Class | undefined,
  ) {
    this.cursors = new Cursors(connection);
    this.readers = new Map(
      Object.keys(connection.cursor).map((it) => [it, propertyReader(nodeClass, it)]),
    );
    this.cursorOf = (row) => this.cursors.encode((property) => this.readers.get(property)!(row));
  }

  /** Throws BAD_USER_INPUT if the arguments are invalid. */
  read(args: Row): Page {
    const { backward: mayGoBack, defaultPageSize } = this.connection;
    const first = this.readSize(args, "first");
    const last = mayGoBack ? this.readSize(args, "last") : undefined;
    if (first !== undefined && last !== undefined)
      throw badArgument("last", `${this.coordinate} takes "first" or "last", but not both.`);
    const after = this.readCursor(args, "after");
    const before = mayGoBack ? this.readCursor(args, "before") : undefined;
    const backward = last !== undefined || (first === undefined && !!before && !after);
    return { limit: (first ?? last ?? defaultPageSize) + 1, after, before, backward };
  }

  /** Turns a resolver of rows into one of a connection. */
  around(resolve: ResolveWithReceiver): ResolveWithReceiver {
    return (parent, args, ...rest) => {
      const page = this.read(args);
      return andThen(resolve(parent, args, ...rest), (rows) =>
        this.build(rows, page, parent, args),
      );
    };
  }

  aroundBatch(load: Load): Load {
    return (parents, args, context, info) => {
      const page = this.read(args);
      return andThen(load(parents, args, context, info), (lists) =>
        settleEach(lists.map((rows, at) => this.build(rows, page, parents[at], args))),
      );
    };
  }

  /** The connection of one parent, an Error, or a promise of either. */
  private build(rows: unknown, page: Page, parent: unknown, args: Row): unknown {
    if (rows === null || rows === undefined || rows instanceof Error) return rows;
    if (!Array.isArray(rows)) {
      return new Error(
        `${this.coordinate} is a connection, so its resolver must return a list of rows, but it returned ${kindOf(rows)}.`,
      );
    }
    return andThen(settleEach(rows), (settled) => {
      const failure =
        settled.find((row) => row instanceof Error) ?? this.checkAdvance(settled, page);
      if (failure) {
        handleRejections(settled);
        return failure;
      }
      const nodes = settled.slice(0, page.limit - 1);
      if (nodes.length < settled.length) handleRejections(settled.slice(nodes.length));
      if (page.backward) nodes.reverse();
      const edges = nodes.map((node) => new Edge(node, this.cursorOf));
      const hasMore = settled.length > nodes.length;
      const pageInfo = new PageInfo(
        edges,
        page.backward ? hasMore : page.after !== undefined,
        page.backward ? page.before !== undefined : hasMore,
      );
      return { edges, nodes, pageInfo, parent, args };
    });
  }

  /** A Date drops a column's microseconds, so the cursor's own row sorts after the cursor, for ever. */
  private checkAdvance(rows: readonly unknown[], { after, before }: Page): Error | undefined {
    for (const bound of [after, before]) {
      const date = bound && Object.keys(bound).find((it) => bound[it] instanceof Date);
      if (!date) continue;
      const cursor = this.cursors.encode((property) => bound[property]);
      const isBound = (row: unknown): boolean =>
        isObject(row) &&
        Number(this.readers.get(date)!(row)) === Number(bound[date]) &&
        this.cursorOf(row) === cursor;
      if (!rows.some(isBound)) continue;
      return new Error(
        `${this.coordinate} returned the row of its cursor again, so paging would never end. If "${date}" has microseconds, which a Date cannot hold, store it as timestamptz(3), or select it as text and use the kind "timestamp". Otherwise compare with > and <, not >= and <=.`,
      );
    }
    return undefined;
  }

  private readSize(args: Row, name: string): number | undefined {
    const size = (args[name] ?? undefined) as number | undefined;
    const { maxPageSize } = this.connection;
    if (size === undefined || (size >= 0 && size <= maxPageSize)) return size;
    throw badArgument(
      name,
      `"${name}" of ${this.coordinate} must be from 0 to ${maxPageSize}, but is ${size}.`,
    );
  }

  private readCursor(args: Row, name: string): Row | undefined {
    const cursor = args[name];
    if (typeof cursor !== "string") return undefined;
    const values = this.cursors.decode(cursor);
    if (values) return values;
    throw badArgument(
      name,
      `"${name}" is not a cursor of ${this.coordinate}. Pass one that this field returned, or leave it out.`,
    );
  }
}

// Cursors are made only where an operation asks for them.
class Edge {
  readonly #cursorOf: (row: unknown) => string;

  constructor(
    readonly node: unknown,
    cursorOf: (row: unknown) => string,
  ) {
    this.#cursorOf = cursorOf;
  }

  get cursor(): string {
    return this.#cursorOf(this.node);
  }
}

class PageInfo {
  readonly #edges: readonly Edge[];

  constructor(
    edges: readonly Edge[],
    readonly hasPreviousPage: boolean,
    readonly hasNextPage: boolean,
  ) {
    this.#edges = edges;
  }

  get startCursor(): string | null {
    return this.#edges[0]?.cursor ?? null;
  }

  get endCursor(): string | null {
    return this.#edges.at(-1)?.cursor ?? null;
  }
}

function badArgument(name: string, message: string): GraphQLError {
  return new GraphQLError(message, {
    extensions: { code: "BAD_USER_INPUT", argumentPath: [name] },
  });
}
