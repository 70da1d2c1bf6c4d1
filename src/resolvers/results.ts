// Turns the errors that `describeResult` lists into values. It wraps the fields of the finished schema, so
// that all middleware has seen them thrown: a transaction that saw a value would commit.
import {
  defaultFieldResolver,
  getNamedType,
  getNullableType,
  isListType,
  isObjectType,
} from "graphql";
import type { GraphQLResolveInfo, GraphQLSchema, GraphQLType } from "graphql";
import { restrictCacheHint, type CacheHint } from "../caching/cache-hints";
import { lineageOf, type Class } from "../common/classes";
import { isObject, type Row } from "../common/instances";
import { isPromiseLike } from "../common/promises";
import { useOf, type TypeDeclaration, type TypeMap } from "../model/declarations";
import type { Resolve } from "../model/user-resolvers";
import { InputError, issuesOf } from "./input-errors";

type Convert = (value: unknown, info: GraphQLResolveInfo) => unknown;

/** An executor throws any `Error` that it is given, so it gets a row that stands for it. */
const errorsByRow = new WeakMap<object, { readonly error: Error; readonly class: Class }>();

export function errorClassOf(row: unknown): Class | undefined {
  return errorsByRow.get(row as object)?.class;
}

const errorTypesByUnion = new WeakMap<object, readonly string[]>();

/** Whether the values of this member of a union come from errors, and not from the resolver's rows. */
export function isErrorMember(union: object, member: { readonly name: string }): boolean {
  return errorTypesByUnion.get(union)?.includes(member.name) === true;
}

export function catchExpectedErrors(types: TypeMap, schema: GraphQLSchema): void {
  const results = [...types.values()].filter((it) => it.errorClasses);
  if (results.length === 0) return;
  const errorTypes = new Set(results.flatMap(errorTypeNamesOf));
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      if (errorTypes.has(type.name)) field.resolve = onError(field.resolve);
      const union = getNamedType(field.type);
      const result = types.get(union.name);
      if (!result?.errorClasses) continue;
      errorTypesByUnion.set(union, errorTypeNamesOf(result));
      // How long a value may be cached says nothing about a failure.
      const hints = new Map(
        result.errorClasses.map((target): [Class, CacheHint] => {
          const member = result.related.find((it) => it.class === target);
          return [target, { maxAge: 0, ...(member && useOf(member, "cacheControl")?.args) }];
        }),
      );
      field.resolve = converting(prepareConversion(field.type, hints), field.resolve);
    }
  }
}

function errorTypeNamesOf({ related }: TypeDeclaration): string[] {
  return related.slice(1).map(({ name }) => name);
}

/** The fields of an error type get the error itself, whose getters may read private state. */
function onError(resolve: Resolve = defaultFieldResolver): Resolve {
  return (root, ...rest) => resolve(errorsByRow.get(root as object)?.error ?? root, ...rest);
}

function converting(convert: Convert, resolve: Resolve = defaultFieldResolver): Resolve {
  return (root, args, context, info) => {
    let value: unknown;
    try {
      value = resolve(root, args, context, info);
    } catch (error) {
      return recover(error, info, convert);
    }
    return convert(value, info);
  };
}

function recover(thrown: unknown, info: GraphQLResolveInfo, convert: Convert): unknown {
  const row = thrown instanceof Error ? convert(thrown, info) : thrown;
  if (row === thrown) throw thrown;
  return row;
}

/** Each item of a list may be an error. The list as a whole has no member to become. */
function prepareConversion(type: GraphQLType, hints: ReadonlyMap<Class, CacheHint>): Convert {
  const nullable = getNullableType(type);
  const convertItem = isListType(nullable) && prepareConversion(nullable.ofType, hints);
  const convert: Convert = (value, info) => {
    if (isPromiseLike(value))
      return Promise.resolve(value).then(
        (it) => convert(it, info),
        (error) => recover(error, info, convert),
      );
    if (convertItem)
      return isObject(value) && Symbol.iterator in value
        ? Array.from(value as unknown as unknown[], (it) => convertItem(it, info))
        : value;
    if (!(value instanceof Error)) return value;
    const own = lineageOf(value.constructor).find((it) => hints.has(it));
    const issues = own || !hints.has(InputError) ? undefined : issuesOf(value);
    const listed = issues ? InputError : own;
    if (!listed) return value;
    restrictCacheHint(info, hints.get(listed)!);
    return rowOf(issues ? new InputError(issues) : value, listed);
  };
  return convert;
}

/** Row guards read this. A spread would lose `message`, and the getters of the class. */
function rowOf(error: Error, listed: Class): Row {
  const row: Row = {};
  const levels = [error, ...lineageOf(error.constructor).map((it) => it.prototype)];
  for (const key of levels.flatMap((it) => Object.getOwnPropertyNames(it))) {
    if (key in row) continue;
    const get = (): unknown => {
      const value = (error as unknown as Row)[key];
      return typeof value === "function" ? value.bind(error) : value;
    };
    Object.defineProperty(row, key, { enumerable: true, get });
  }
  errorsByRow.set(row, { error, class: listed });
  return row;
}
