import {
  defaultFieldResolver,
  getNullableType,
  GraphQLError,
  type GraphQLFieldResolver,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isListType,
  isNonNullType,
  isObjectType,
  responsePathAsArray,
} from "graphql";
import { isPromiseLike } from "../../../common/promises";
import { subgraphFailure } from "../errors";
import type { OperationContext } from "../operation-context";
import type { Aliases } from "./aliases";
import type { ErrorLedger } from "./error-ledger";
import { resolveField } from "./late-fields";
import { givenArguments } from "./root-arguments";

type Resolver = GraphQLFieldResolver<object | undefined, OperationContext>;

/** Puts our steps before and after each of the engine's resolvers, in place. */
export function wrapResolvers(
  schema: GraphQLSchema,
  aliases: Aliases,
  subgraphsWith: (type: string, field: string) => readonly string[],
): void {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith("__")) continue;
    const prepare = roots.includes(type) ? prepareRootField : prepareField;
    for (const field of Object.values(type.getFields())) {
      const { resolve = defaultFieldResolver, subscribe } = field;
      const owners = isNonNullType(field.type) ? subgraphsWith(type.name, field.name) : [];
      field.resolve = reportFailures(prepare(resolve, aliases), owners);
      field.subscribe = subscribe && prepare(subscribe, aliases);
    }
  }
}

function prepareRootField(resolve: Resolver, aliases: Aliases): Resolver {
  return (root, args, context, info) =>
    resolve(root, givenArguments(args, info), context, aliases.disguise(info));
}

function prepareField(resolve: Resolver, aliases: Aliases): Resolver {
  return (parent, args, context, given) =>
    resolveField(parent!, aliases.disguise(given), (info) => resolve(parent, args, context, info));
}

/** `owners` are the subgraphs that may be to blame if the field is null. */
function reportFailures(resolve: Resolver, owners: readonly string[]): Resolver {
  return (parent, args, context, info) => {
    const { ledger } = context;
    const finish = (value: unknown): unknown =>
      value == null
        ? explainNull(value, owners, ledger, info)
        : placeErrors(value, info.returnType, info.path, ledger);
    const fail = (error: unknown): never => {
      throw placeErrors(error, info.returnType, info.path, ledger);
    };
    let value: unknown;
    try {
      value = resolve(parent, args, context, info);
    } catch (error) {
      return fail(error);
    }
    return isPromiseLike(value) ? value.then(finish, fail) : finish(value);
  };
}

function explainNull(
  value: null | undefined,
  owners: readonly string[],
  ledger: ErrorLedger,
  { parentType, fieldName }: GraphQLResolveInfo,
): Error | null {
  const owner = owners.find((subgraph) => ledger.isMissing(subgraph, parentType.name));
  if (owner !== undefined) {
    const what = `did not find this ${parentType.name}, whose field "${fieldName}" cannot be null`;
    return subgraphFailure(owner, "ENTITY_NOT_FOUND", what);
  }
  if (value === null) return null;
  // No subgraph said null: none was asked.
  const message = `The gateway found no way to fetch ${parentType.name}.${fieldName} here.`;
  return new GraphQLError(message, { extensions: { code: "FIELD_NOT_FETCHED" } });
}

/** The engine gives errors as values, in lists too. */
function placeErrors(
  value: unknown,
  type: GraphQLOutputType,
  position: GraphQLResolveInfo["path"],
  ledger: ErrorLedger,
): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Error) return ledger.place(value, responsePathAsArray(position));
  if (isPromiseLike(value)) {
    const again = (result: unknown): unknown => placeErrors(result, type, position, ledger);
    return value.then(again, (error) => Promise.reject(again(error)));
  }
  const list = getNullableType(type);
  if (!Array.isArray(value) || !isListType(list)) return value;
  return value.map((item, key) =>
    placeErrors(item, list.ofType, { prev: position, key, typename: undefined }, ledger),
  );
}
