import { GraphQLBoolean, GraphQLInt, GraphQLString } from "graphql";
import { cursorKinds } from "../connections/cursors";
import type { AnyPage, PageFor } from "../connections/page";
import { registeredName } from "../schema/type-graphql/reader";
import type { Class } from "../common/classes";
import { isRecord, kindOf } from "../common/instances";
import { oneOf, validateOptions, type Expectation } from "../common/option-checks";
import { descriptionOf } from "../model/descriptions";
import {
  attachConnection,
  filterOperators,
  type CursorFields,
  type CursorValues,
  type Direction,
  type FilterOperator,
} from "../model/relations";
import { assertDeclarationOptions, isFilled } from "../model/declaration-options";
import { initDescriptor, shared, type Descriptor } from "./descriptor";
import type { TypeThunk } from "./member-options";
import { describeObject, ObjectDescriptor } from "./objects";

export interface ConnectionOptions<Cursor extends CursorFields = CursorFields> {
  /**
   * The properties by which the resolver sorts its rows, with the kind of each, such as
   * `{ createdAt: "date", id: "int" }`. Together they must be unique, and none may be null.
   */
  readonly cursor: Cursor;
  /**
   * The orders by name: `{ NEWEST: { createdAt: "desc" } }`. Two or more add the argument `orderBy`, whose
   * default is the first. The `cursor` properties end each one, ascending. Null is the largest value.
   */
  readonly orders?: Readonly<Record<string, Readonly<Record<string, Direction>>>>;
  /** Adds the argument `filter`, with these operators for each property: `{ title: ["eq", "contains"] }`. */
  readonly filter?: Readonly<Record<string, readonly FilterOperator[]>>;
  /**
   * Adds the field `totalCount`. The resolver must then return a `PageSource`, or the result of `pageRows`.
   * @default false
   */
  readonly totalCount?: boolean;
  /** Goes before `Connection`, `Edge`, `Order` and `Filter` in the names of the types. By default, the node's name. */
  readonly name?: string;
  /** The description of the connection type. By default there is none. */
  readonly description?: string;
  /**
   * The most that a client may ask for.
   * @default 100
   */
  readonly maxPageSize?: number;
  /** What a client gets that names no size. By default 20, or `maxPageSize` if that is less. */
  readonly defaultPageSize?: number;
  /**
   * Adds `last` and `before`. The resolver must then respect `page.before` and `page.backward`.
   * @default false
   */
  readonly backward?: boolean;
  /** The subgraph's own `PageInfo`, if it has one. By default a shareable one is added. */
  readonly pageInfo?: TypeThunk;
}

/** What a field that is added to a connection is resolved from. */
export interface Connection<Node, Parent = unknown> {
  readonly nodes: readonly Node[];
  /** The object whose field returned the connection. */
  readonly parent: Parent;
  /** That field's arguments, as its resolver got them. */
  readonly args: Readonly<Record<string, unknown>>;
}

export type CursorOf<Fields extends CursorFields> = {
  readonly [Property in keyof Fields]: CursorValues[Fields[Property]];
};

/** The page that the resolvers of a connection get, as in `PageOf<typeof ReviewConnection>`. */
export type PageOf<Described> = Described extends { page: { type: () => Descriptor<infer Value> } }
  ? Value
  : never;

export class ConnectionDescriptor<
  Node = unknown,
  Cursor extends CursorFields = CursorFields,
  Paged = AnyPage<CursorOf<Cursor>>,
> extends ObjectDescriptor<Connection<Node>> {
  /** In a descriptor's `args`, it stands for the paging arguments, and gives `resolve` the page. */
  readonly page = {} as {
    readonly type: () => Descriptor<Paged>;
  };

  constructor(
    /** The edge type, to add fields or directives to. */
    readonly edge: ObjectDescriptor<{ readonly node: Node; readonly cursor: string }>,
  ) {
    super();
  }
}

const pageInfo = shared(describeObject("PageInfo"))
  .field("hasNextPage", { type: () => GraphQLBoolean, nullable: false })
  .field("hasPreviousPage", { type: () => GraphQLBoolean, nullable: false })
  .field("startCursor", { type: () => GraphQLString, nullable: true })
  .field("endCursor", { type: () => GraphQLString, nullable: true });

/**
 * Describes a Relay connection of a class or descriptor. A field that returns it gets the paging
 * arguments, and its resolver takes a `Page` and returns plain rows.
 */
export function describeConnection<
  Node,
  const Cursor extends CursorFields,
  Orders = unknown,
  Filter = unknown,
>(
  node: Class<Node> | Descriptor<Node>,
  options: ConnectionOptions<Cursor> & { readonly orders?: Orders; readonly filter?: Filter },
): ConnectionDescriptor<Node, Cursor, PageFor<CursorOf<Cursor>, Orders, Filter>> {
  const nodeName = nameOf(node);
  const names = [
    "cursor",
    "name",
    "description",
    "maxPageSize",
    "defaultPageSize",
    "backward",
    "pageInfo",
    "orders",
    "filter",
    "totalCount",
  ];
  assertDeclarationOptions(options, names, "describeConnection");
  const { cursor, name = nodeName, description, maxPageSize = 100, backward = false } = options;
  const { defaultPageSize = Math.min(20, maxPageSize) } = options;
  assertCursor(cursor);
  assertEach(options.filter, "filter", operatorList);
  assertEach(options.orders, "orders", ['directions by property, such as { id: "asc" }', isFilled]);
  for (const [orderName, order] of Object.entries(options.orders ?? {}))
    assertEach(order, `orders.${orderName}`, oneOf(["asc", "desc"]));
  if (defaultPageSize > maxPageSize) {
    throw new TypeError(
      `The defaultPageSize of describeConnection is ${defaultPageSize}, which is more than its maxPageSize, ${maxPageSize}.`,
    );
  }

  const edge = shared(describeObject<{ node: Node; cursor: string }>(`${name}Edge`))
    .field("cursor", { type: () => GraphQLString, nullable: false })
    .field("node", { type: () => node, nullable: false });
  const config = {
    name: `${name}Connection`,
    prefix: name,
    node,
    cursor: { ...cursor },
    orders: structuredClone(options.orders),
    filter: structuredClone(options.filter),
    totalCount: options.totalCount === true,
    defaultPageSize,
    maxPageSize,
    backward,
  };
  type Paged = PageFor<CursorOf<Cursor>, Orders, Filter>;
  const connection = new ConnectionDescriptor<Node, Cursor, Paged>(edge);
  attachConnection(connection, config);
  attachConnection(connection.page, config);
  shared(initDescriptor(connection, "object", config.name, { description }))
    .field("edges", { type: () => [edge], nullable: false })
    .field("nodes", { type: () => [node], nullable: false })
    .field("pageInfo", { type: options.pageInfo ?? (() => pageInfo), nullable: false });
  if (!config.totalCount) return connection;
  return connection.field("totalCount", {
    type: () => GraphQLInt,
    nullable: false,
    description: "How many items match, on all pages together.",
  });
}

function nameOf(node: unknown): string {
  const { source = node, type } = descriptionOf(node) ?? {};
  const name = type?.name || registeredName(source);
  if (name) return name;
  const cause = node === undefined ? " That often comes from an import cycle." : "";
  throw new TypeError(
    `describeConnection takes the class or descriptor of its nodes, but got ${kindOf(node)}.${cause}`,
  );
}

const operatorList: Expectation = [
  `a list of one or more of ${filterOperators.join(", ")}`,
  (all) =>
    Array.isArray(all) &&
    all.length > 0 &&
    all.every((it) => filterOperators.includes(it as never)),
];

function assertEach(values: object = {}, path: string, expectation: Expectation): void {
  const names = Object.keys(values);
  const expectations = Object.fromEntries(names.map((name) => [name, expectation]));
  const label = { prefix: `${path}.`, owner: "describeConnection" };
  const [error] = validateOptions(values, expectations, label, names);
  if (error) throw new TypeError(error);
}

function assertCursor(cursor: unknown): void {
  const kinds = Object.keys(cursorKinds);
  const given = isRecord(cursor) ? Object.values(cursor) : [];
  if (given.length > 0 && given.every((kind) => kinds.includes(kind as string))) return;
  throw new TypeError(
    `The option "cursor" of describeConnection must name the properties by which rows are sorted, as in { id: "int" }. The kinds are: ${kinds.join(", ")}.`,
  );
}
