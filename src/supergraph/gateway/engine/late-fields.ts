// A field whose required values come from further fetches is "left over" from the engine's plan. It
// is fetched when any field of its object is resolved, and then read as if it had that field's type:
// beside an ID, 1 becomes "1" and true becomes null. So only the late field itself may set that
// off, under a type that changes nothing.
import { type GraphQLResolveInfo, GraphQLScalarType } from "graphql";
import { isPromiseLike } from "../../../common/promises";
import { leaveInterfaceObject } from "./subschemas";

type Resolve = (info: GraphQLResolveInfo) => unknown;

const unchanged = new GraphQLScalarType({ name: "Unchanged" });

/** Calls the engine's resolver for a field of a fetched object, whether it has come yet or not. */
export function resolveField(object: object, info: GraphQLResolveInfo, resolve: Resolve): unknown {
  const key = info.fieldNodes[0]!.alias?.value ?? info.fieldName;
  const leftOver = Object.getOwnPropertySymbols(object).find(isLeftOver);
  if (Object.hasOwn(object, key)) {
    return leftOver ? hiding(object, leftOver, () => resolve(info)) : resolve(info);
  }
  leaveInterfaceObject(object, info.parentType.name);
  if (!leftOver) return resolve(info);

  // The engine would hold the field's place with null, and give that to a field that requires it.
  const arrival = hiding(object, key, () => resolve({ ...info, returnType: unchanged }));
  const read = (value: unknown): unknown =>
    Object.hasOwn(object, key) ? hiding(object, leftOver, () => resolve(info)) : value;
  return isPromiseLike(arrival) ? arrival.then(read) : read(arrival);
}

function isLeftOver(symbol: symbol): boolean {
  return symbol.description === "PLAN_LEFT_OVER";
}

/** Makes a property read as undefined, and ignore writes, for the length of a call. */
function hiding(object: object, key: string | symbol, call: () => unknown): unknown {
  const original = Object.getOwnPropertyDescriptor(object, key);
  Object.defineProperty(object, key, { configurable: true, enumerable: false, get() {}, set() {} });
  try {
    return call();
  } finally {
    if (original) Object.defineProperty(object, key, original);
    else Reflect.deleteProperty(object, key);
  }
}
