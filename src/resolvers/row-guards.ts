// Enforces `@RowGuard`. It wraps each field of the finished schema that can return a guarded type, so
// that no resolver, middleware or transform can come after it.
import {
  defaultFieldResolver,
  defaultTypeResolver,
  getNamedType,
  getNullableType,
  GraphQLError,
} from "graphql";
import { isAbstractType, isListType, isObjectType } from "graphql";
import type {
  GraphQLAbstractType,
  GraphQLNamedType,
  GraphQLResolveInfo,
  GraphQLSchema,
  GraphQLType,
} from "graphql";
import { Collector } from "../batching/collector";
import { load } from "../batching/loader";
import type { BatchPlan } from "../batching/batch";
import { asError } from "../common/errors";
import { isObject, kindOf, noArguments } from "../common/instances";
import { andThen, isPromiseLike, type MaybePromise } from "../common/promises";
import { handleRejections } from "../common/rejections";
import { settleEach } from "../common/settle-each";
import type { TypeDeclaration } from "../model/declarations";
import { guardsOf } from "../model/guards";
import type { ConnectionConfig } from "../model/relations";
import { loaderOf, withLoader } from "./traits";
import type { Load, Resolve } from "../model/user-resolvers";
import { guardConnection, hasPassedGuards, hiddenRow } from "./guarded-connections";

type List = readonly unknown[];

export class RowGuards {
  /** By a type's name, and by its record of guards, which a transform that renames it keeps. */
  private readonly checks = new Map<unknown, Load>();
  private readonly connections = new Map<string, ConnectionConfig>();

  constructor(types: Iterable<TypeDeclaration>) {
    for (const type of types) {
      for (const { connection, target } of type.members.values())
        if (connection) this.connections.set(target!.name, connection);
      if (type.kind !== "object" || type.rowGuards.length === 0) continue;
      const atOnce = prepareCheck(type);
      const { loadMany } = new Collector(atOnce);
      // `_entities` has all its rows at once, so there are no others to wait for.
      const check: Load = (rows, args, context, info) =>
        (info.fieldName === "_entities" ? atOnce : loadMany)(rows, args, context, info);
      this.checks.set(type.name, check).set(guardsOf(type), check);
    }
  }

  protect(schema: GraphQLSchema): void {
    const types = this.checks.size > 0 ? Object.values(schema.getTypeMap()) : [];
    const guarded = new Set(
      types.filter((type) =>
        (isAbstractType(type) ? schema.getPossibleTypes(type) : [type]).some((it) =>
          this.checkOf(it),
        ),
      ),
    );
    for (const field of types.filter(isObjectType).flatMap((it) => Object.values(it.getFields()))) {
      const type = getNamedType(field.type);
      const current = (): Resolve => (field.resolve ?? defaultFieldResolver) as Resolve;
      const config = this.connections.get(type.name);
      const nodes = config && isObjectType(type) && type.getFields().nodes;
      const node = nodes && getNamedType(nodes.type);
      if (node && guarded.has(node))
        field.resolve = guardConnection(config, current(), (...request) =>
          this.checkRows(node, ...request),
        );
      if (!guarded.has(type)) continue;
      const resolve = current();
      const check = (
        values: List,
        context: unknown,
        info: GraphQLResolveInfo,
      ): MaybePromise<List> =>
        andThen(this.checkLists(field.type, values, context, info), (all) => all.map(orNull));
      const wrapped: Resolve = (root, args, context, info) => {
        const value = resolve(root, args, context, info);
        if (value === null || value === undefined || hasPassedGuards(root, value)) return value;
        return andThen(check([value], context, info), ([checked]) => checked);
      };
      const loadAll = loaderOf(resolve);
      field.resolve = wrapped;
      if (!loadAll) continue;
      withLoader(wrapped, (parents, args, context, info) =>
        andThen(loadAll(parents, args, context, info), (values) => check(values, context, info)),
      );
    }
  }

  /** Gives each row back, or in its place an Error or `hiddenRow`. */
  private checkRows(
    type: GraphQLNamedType,
    rows: List,
    context: unknown,
    info: GraphQLResolveInfo,
  ): MaybePromise<List> {
    const resolveType = isAbstractType(type)
      ? (type.resolveType ?? defaultTypeResolver)
      : undefined;
    const typeOf = (row: unknown): unknown => {
      if (row === null || row === undefined || row instanceof Error) return undefined;
      try {
        return resolveType
          ? resolveType(row, context, info, type as GraphQLAbstractType)
          : type.name;
      } catch (error) {
        return asError(error);
      }
    };
    const check = (name: unknown, own: List): MaybePromise<List> => {
      if (name instanceof Error) return own.map(() => name);
      const guard = typeof name === "string" && this.checkOf(info.schema.getType(name));
      return guard ? guard(own, noArguments, context, info) : own;
    };
    return andThen(holding(rows, settleEach(rows.map(typeOf))), (names) => {
      if (names.every((name) => name === names[0])) return check(names[0], rows);
      const groups = new Map<unknown, unknown[]>(names.map((name) => [name, []]));
      names.forEach((name, at) => groups.get(name)!.push(rows[at]));
      if (names.some((name) => name instanceof Error)) handleRejections(rows);
      return andThen(settleEach([...groups].map(([name, own]) => check(name, own))), (lists) => {
        const results = new Map(
          [...groups.keys()].map((name, at) => [name, (lists[at] as List).values()]),
        );
        return names.map((name) => results.get(name)!.next().value);
      });
    });
  }

  /** Checks the rows of all the values together, however deep their lists are. */
  private checkLists(
    type: GraphQLType,
    values: List,
    context: unknown,
    info: GraphQLResolveInfo,
  ): MaybePromise<List> {
    const nullable = getNullableType(type);
    return andThen(settleEach(values), (settled) => {
      if (!isListType(nullable)) return this.checkRows(getNamedType(type), settled, context, info);
      const lists = settled.map((it) =>
        isObject(it) && Symbol.iterator in it ? [...(it as unknown as List)] : undefined,
      );
      const items = lists.length === 1 ? (lists[0] ?? []) : lists.flatMap((it) => it ?? []);
      return andThen(this.checkLists(nullable.ofType, items, context, info), (checked) => {
        let end = 0;
        return lists.map((list, at) => {
          const own = list && checked.slice(end, (end += list.length));
          if (!own?.includes(hiddenRow)) return own ?? settled[at];
          // A gateway finds each entity by its position.
          return info.fieldName === "_entities"
            ? own.map(orNull)
            : own.filter((it) => it !== hiddenRow);
        });
      });
    });
  }

  private checkOf(type: GraphQLNamedType | null | undefined): Load | undefined {
    return type ? (this.checks.get(guardsOf(type)) ?? this.checks.get(type.name)) : undefined;
  }
}

/** Only `true` lets a row pass. A row that any guard hides is hidden. */
function prepareCheck({ name: typeName, rowGuards: guards }: TypeDeclaration): Load {
  const plans = guards.map(({ origin, decide }): BatchPlan => ({
    origin,
    words: { item: "row", otherwise: "Each result is true or false." },
    keyOf: () => null,
    identityOf: (row) => row,
    call: (rows, { context }) => decide(rows, context),
  }));
  return (rows, _args, context, info) =>
    andThen(
      holding(rows, settleEach(plans.map((plan) => load(plan, rows, { context, info })))),
      (lists) => {
        if (lists.every((verdicts) => (verdicts as List).every((it) => it === true))) return rows;
        const forbidden = new GraphQLError(`The caller may not see this ${typeName}.`, {
          extensions: { code: "FORBIDDEN" },
        });
        const results = [...rows];
        guards.forEach(({ origin, hide }, index) =>
          (lists[index] as List).forEach((verdict, at) => {
            if (verdict === true || results[at] === hiddenRow) return;
            if (verdict === false) results[at] = hide ? hiddenRow : forbidden;
            else if (verdict instanceof Error) results[at] = verdict;
            else
              results[at] = new Error(
                `${origin} must give true or false for each row, but gave ${kindOf(verdict)}.`,
              );
          }),
        );
        handleRejections(rows.filter((row, at) => row !== results[at]));
        return results;
      },
    );
}

/** Waits for `result`, and meanwhile handles the promises within the rows. */
function holding<Result>(rows: List, result: MaybePromise<Result>): MaybePromise<Result> {
  return isPromiseLike(result)
    ? andThen(settleEach<unknown>([rows, result]), ([, value]) => value as Result)
    : result;
}

function orNull(value: unknown): unknown {
  return value === hiddenRow ? null : value;
}
