import type { GraphQLResolveInfo } from "graphql";
import type { TypeDeclaration } from "../model/declarations";
import { descriptionOf } from "../model/descriptions";
import { isObject } from "../common/instances";
import { andThen, type MaybePromise } from "../common/promises";

export type TypeFinder = (
  value: unknown,
  context: unknown,
  info: GraphQLResolveInfo,
  ...rest: unknown[]
) => MaybePromise<string>;

/**
 * Resolves an abstract type by the user's `resolveType`, else by the value's class, else by
 * `__typename`.
 */
export function prepareTypeFinder(
  type: TypeDeclaration,
  possible: readonly TypeDeclaration[],
): TypeFinder {
  const names = new Map<unknown, string>();
  for (const { name, class: target } of possible) {
    names.set(name, name);
    if (target) names.set(target, name).set(target.prototype, name);
  }
  const fail = (detail: string): never => {
    const known = possible.map(({ name }) => name).join(", ") || "none";
    throw new Error(
      `${detail} The types of ${type.name} in this subgraph are: ${known}. Add any other to \`types\`.`,
    );
  };
  const byValue = (value: unknown): string => {
    for (let level = value; isObject(level);) {
      const name = names.get((level = Object.getPrototypeOf(level)));
      if (name) return name;
    }
    const written =
      isObject(value) && typeof value.__typename === "string"
        ? names.get(value.__typename)
        : undefined;
    return (
      written ??
      fail(
        `Cannot tell the type of a value of ${type.name}. Return an instance of its class, give it a __typename, or add a resolveType.`,
      )
    );
  };
  const byResult = (result: unknown): string => {
    const description = descriptionOf(result);
    const name = names.get(description ? (description.source ?? description.type.name) : result);
    return name ?? fail(`The resolveType of ${type.name} named a type that is not one of them.`);
  };
  const { resolveType } = type;
  if (!resolveType) return byValue;
  return (value, ...rest) =>
    andThen(resolveType(value, ...rest), (result) => (result ? byResult(result) : byValue(value)));
}
