import {
  defaultFieldResolver,
  getNullableType,
  GraphQLError,
  type GraphQLField,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isListType,
  isNonNullType,
  isObjectType,
  responsePathAsArray,
} from "graphql";
import { isPromiseLike } from "../../../model/promises";
import type { Aliases } from "./aliases";
import type { ErrorLedger } from "./error-ledger";
import { subgraphFailure } from "../errors";
import type { OperationContext } from "../operation-context";
import { leaveInterfaceObject } from "./subschemas";

type Position = GraphQLResolveInfo["path"];

/** Puts our steps before and after each of the engine's resolvers, in place. */
export function wrapResolvers(
  schema: GraphQLSchema,
  aliases: Aliases,
  subgraphsWith: (type: string, field: string) => string[],
): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith("__")) continue;
    for (const field of Object.values(type.getFields())) {
      wrap(field, aliases, isNonNullType(field.type) ? subgraphsWith(type.name, field.name) : []);
    }
  }
}

/** `owners` are the subgraphs that may be to blame if the field is null. */
function wrap(
  field: GraphQLField<object | undefined, OperationContext>,
  aliases: Aliases,
  owners: string[],
): void {
  const { resolve = defaultFieldResolver, subscribe } = field;
  if (subscribe) {
    field.subscribe = (root, args, context, info) =>
      subscribe(root, args, context, aliases.disguise(info));
  }
  field.resolve = (parent, args, context, given) => {
    const info = aliases.disguise(given);
    if (parent && !Object.hasOwn(parent, info.fieldNodes[0]!.alias?.value ?? info.fieldName)) {
      leaveInterfaceObject(parent, info.parentType.name);
    }
    const finish = (value: unknown): unknown =>
      value == null
        ? explainNull(value, owners, context.ledger, info)
        : settle(value, field.type, info.path, context.ledger);
    const fail = (error: unknown): never => {
      throw settle(error, field.type, info.path, context.ledger);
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
  return new GraphQLError(
    `The gateway found no way to fetch ${parentType.name}.${fieldName} here.`,
    {
      extensions: { code: "FIELD_NOT_FETCHED" },
    },
  );
}

function settle(
  value: unknown,
  type: GraphQLOutputType,
  position: Position,
  ledger: ErrorLedger,
): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Error) return ledger.place(value, responsePathAsArray(position));
  if (isPromiseLike(value)) {
    const again = (result: unknown): unknown => settle(result, type, position, ledger);
    return value.then(again, (error) => Promise.reject(again(error)));
  }
  const list = getNullableType(type);
  if (!Array.isArray(value) || !isListType(list)) return value;
  return value.map((item, key) =>
    settle(item, list.ofType, { prev: position, key, typename: undefined }, ledger),
  );
}
