// The types that check a batch resolver's result at compile time.
import type { GraphQLScalarType } from "graphql";
import type { Class } from "../common/classes";
import type { MaybePromise } from "../common/promises";
import type { Described } from "./descriptions";
import type { PageSource, PropertyMap } from "./relations";

/** A row need not have what resolvers compute, and a database may give ids and relations in any form. */
export type RowOf<Instance> = {
  readonly [Property in keyof Instance]?: Property extends "id" | `${string}Id`
    ? unknown
    : Instance[Property] extends string | number | boolean | null | undefined
      ? Instance[Property] | null
      : unknown;
} & { readonly [Symbol.iterator]?: never } & object;

/** What a resolver may give for a type. `Null` is what the items of a list may also be. */
export type ResultOf<Reference, Null = never> = Reference extends readonly (infer Item)[]
  ? readonly MaybePromise<ResultOf<Item, Null> | Null | Error>[]
  : Reference extends StringConstructor
    ? string
    : Reference extends NumberConstructor
      ? number
      : Reference extends BooleanConstructor
        ? boolean
        : Reference extends DateConstructor
          ? Date
          : Reference extends GraphQLScalarType<infer Value, unknown>
            ? Value extends string
              ? string | number
              : Value
            : Reference extends { edge: Described<{ node: infer Node }> }
              ? readonly RowOf<Node>[] | PageSource<RowOf<Node>>
              : Reference extends Class<infer Instance>
                ? RowOf<Instance>
                : Reference extends Described<infer Value>
                  ? Value extends object
                    ? RowOf<Value>
                    : Value
                  : unknown;

/** Under `match`: rows that have the matched properties. Without it: a `Result` for each parent. */
export type BatchResult<Result, Match extends PropertyMap | undefined> = MaybePromise<
  Match extends PropertyMap
    ? | (unknown extends Result ? PageSource<object> : Extract<Result, PageSource<unknown>>)
      | readonly MaybePromise<
          | ((Result extends readonly (infer Item)[]
              ? Exclude<Awaited<Item>, Error>
              : Exclude<Result, PageSource<unknown>>) &
              Readonly<Record<Match extends string ? Match : Match[keyof Match] & string, unknown>>)
          | Error
          | null
          | undefined
        >[]
    : readonly MaybePromise<Result | Error>[] | ReadonlyMap<unknown, MaybePromise<Result | Error>>
>;
