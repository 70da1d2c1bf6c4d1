import type { Class } from "../../common/classes";
import { getterOnlyProperties, instantiator, isObject, type Row } from "../../common/instances";

export type Receiver = (source: unknown) => unknown;

const receivers = new WeakMap<Class, Receiver>();
const neverConverted = new Set<unknown>([
  String,
  Number,
  Boolean,
  Date,
  Array,
  Promise,
  Object,
  Function,
]);

/**
 * A class's methods and getters need an instance as `this`, so a plain row is copied into one.
 * The same class always gives the same function, which lets an executor share one copy.
 */
export function receiverOf(target: Class): Receiver {
  if (!receivers.has(target)) receivers.set(target, prepareReceiver(target));
  return receivers.get(target)!;
}

function prepareReceiver(target: Class): Receiver {
  if (neverConverted.has(target)) return (source) => source;
  const create = instantiator(target);
  const computed = getterOnlyProperties(target);
  const convert: Receiver = (source) => {
    if (source instanceof (target as new () => unknown) || !isObject(source)) return source;
    if (Array.isArray(source)) return source.map(convert);
    if (source instanceof Date || source instanceof Promise) return source;
    for (const property of computed)
      if (property in source) return copyAround(computed, source, create());
    return Object.assign(create(), source);
  };
  return convert;
}

function copyAround(computed: readonly string[], source: Row, instance: Row): Row {
  for (const property of Object.keys(source))
    if (!computed.includes(property)) instance[property] = source[property];
  return instance;
}
