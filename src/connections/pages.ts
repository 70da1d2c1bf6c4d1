// Turns what a connection's resolver returns into edges, page info and a count.
import { getNamedType, type GraphQLObjectType, type GraphQLResolveInfo } from "graphql";
import { collectFields } from "../common/collect-fields";
import { asError } from "../common/errors";
import { kindOf, type Row } from "../common/instances";
import { andThen, type MaybePromise } from "../common/promises";
import { handleRejections } from "../common/rejections";
import { settleEach } from "../common/settle-each";
import { nodeTypeOf, type Member } from "../model/declarations";
import { isPageSource, type PageSource } from "../model/relations";
import type { Load, Resolve, ResolveWithReceiver } from "../model/user-resolvers";
import { PageReader, type SortedPage } from "./page";

/** A count that travels among the rows, so that a batch gives it to its parent as it does a row. */
class Count {
  count: unknown;
}

export class Pages {
  private readonly reader: PageReader;

  /** `convertArguments` gives the arguments as the resolver gets them. */
  constructor(
    private readonly field: Member,
    private readonly convertArguments: (args: Row) => Row,
  ) {
    const { connection, coordinate, target, userResolver } = field;
    const match = userResolver?.batch?.match;
    const matched = typeof match === "string" ? [match] : match && Object.values(match);
    this.reader = new PageReader(connection!, coordinate, nodeTypeOf(target), matched);
  }

  read(args: Row): SortedPage {
    return this.reader.read(args);
  }

  /** Turns a resolver of rows into one of a connection. */
  around(resolve: ResolveWithReceiver): ResolveWithReceiver {
    return (parent, args, context, info, self) => {
      const build = this.prepareBuild(args, info);
      return andThen(resolve(parent, args, context, info, self), (rows) => build(rows, parent));
    };
  }

  aroundBatch(load: Load): Load {
    const isMatched = this.field.userResolver!.batch!.match !== undefined;
    return (parents, args, context, info) => {
      const build = this.prepareBuild(args, info, isMatched);
      return andThen(load(parents, args, context, info), (lists) =>
        settleEach(lists.map((rows, at) => build(rows, parents[at]))),
      );
    };
  }

  /** For a batch with `match`, which returns one source for all its parents. */
  aroundCall(resolve: Resolve): Resolve {
    return (parents, args, context, info) =>
      andThen(resolve(parents, args, context, info), (result) => {
        if (isPageSource(result)) return this.run(result, info, true);
        if (!this.wants(info).count) return result;
        handleRejections(result);
        throw this.missingCount();
      });
  }

  /** Runs only the queries that the request needs. */
  private run(
    source: PageSource<unknown>,
    info: GraphQLResolveInfo,
    isMatched: boolean,
  ): MaybePromise<unknown[]> {
    const wanted = this.wants(info);
    const start = async (query: () => unknown): Promise<unknown> => query();
    // The count goes first, since rows that have to wait for it are searched for promises.
    const results = settleEach([
      wanted.count ? start(() => source.count()) : [],
      wanted.rows ? start(() => source.rows()) : [],
    ]);
    return andThen(results, ([count, rows]) => {
      const counts = isMatched || !wanted.count ? count : [{ count }];
      if (Array.isArray(rows) && Array.isArray(counts) && !(count instanceof Error))
        return [
          ...(rows as unknown[]),
          ...counts.map((it) => Object.assign(new Count(), it) as Count),
        ];
      handleRejections(rows);
      throw (
        [rows, count].find((it) => it instanceof Error) ??
        new Error(
          `The rows() of ${this.field.coordinate} must return a list${isMatched ? ", and count() a row for each parent with the matched property and `count`" : ""}.`,
        )
      );
    });
  }

  private wants(info: GraphQLResolveInfo): { rows: boolean; count: boolean } {
    if (!this.field.connection!.totalCount) return { rows: true, count: false };
    const type = getNamedType(info.returnType) as GraphQLObjectType;
    const sets = info.fieldNodes.map((it) => it.selectionSet);
    const fields = collectFields(info, info.variableValues, type, sets);
    const names = [...fields.values()].map(([node]) => node!.name.value);
    return {
      rows: names.some((it) => it !== "totalCount" && it !== "__typename"),
      count: names.includes("totalCount"),
    };
  }

  /** The result gives the connection of one parent, an Error, or a promise of either. */
  private prepareBuild(
    sent: Row,
    info: GraphQLResolveInfo,
    isMatched = false,
  ): (result: unknown, parent: unknown) => unknown {
    const page = this.read(sent);
    const args = this.convertArguments(sent);
    const cursorOf = this.reader.cursorMaker(sent);
    const build = (result: unknown, parent: unknown): unknown => {
      if (result === null || result === undefined || result instanceof Error) return result;
      if (isPageSource(result))
        return Promise.resolve(this.run(result, info, false)).then(
          (rows) => build(rows, parent),
          asError,
        );
      if (!Array.isArray(result)) {
        return new Error(
          `${this.field.coordinate} is a connection, so its resolver must return a list of rows, but it returned ${kindOf(result)}.`,
        );
      }
      return andThen(settleEach(result), (settled) => {
        const rows = settled.filter((row) => !(row instanceof Count));
        const failure =
          rows.find((row) => row instanceof Error) ?? this.reader.checkAdvance(rows, page, sent);
        const nodes = failure ? [] : rows.slice(0, page.limit - 1);
        if (nodes.length < rows.length) handleRejections(rows.slice(nodes.length));
        if (failure) return failure;
        if (page.backward) nodes.reverse();
        const edges = nodes.map((node) => new Edge(node, cursorOf));
        const hasMore = rows.length > nodes.length;
        const pageInfo = new PageInfo(
          edges,
          page.backward ? hasMore : page.after !== undefined,
          page.backward ? page.before !== undefined : hasMore,
        );
        const connection: Row = { edges, nodes, pageInfo, parent, args };
        if (!this.field.connection!.totalCount) return connection;
        // A query that groups its counts has no row for a parent without rows.
        const counted =
          settled.find((row) => row instanceof Count) ?? (isMatched ? { count: 0 } : undefined);
        const count: unknown = counted
          ? counted.count
          : (result as { totalCount?: number }).totalCount;
        const isCount = /^\d+$/.test(String(count));
        connection.totalCount = isCount ? Number(count) : () => this.missingCount();
        return connection;
      });
    };
    return build;
  }

  private missingCount(): Error {
    return new Error(
      `${this.field.coordinate} has totalCount, but its resolver gave no count. Return { rows, count }, what findPage returns, or what pageRows returns for each parent.`,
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
