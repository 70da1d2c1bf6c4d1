import { lineageOf, type Class } from "./classes";
import { defineValue, getterOnlyProperties, instantiator, isObject, type Row } from "./instances";
import { getOrAdd } from "./maps";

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
 * A class's methods and getters need an instance as `this`, so any other row is copied into one. As
 * in type-graphql each call makes a new copy, so what one resolver writes, no other reads.
 */
export function receiverOf(target: Class): Receiver {
  return getOrAdd(receivers, target, prepareReceiver);
}

/** Reads a property of a row, through the class's getter if the row is no instance and lacks it. */
export function propertyReader(
  target: Class | undefined,
  property: string,
): (row: unknown) => unknown {
  if (!target || !(property in (target.prototype as object)))
    return (row) => (row as Row)[property];
  const receiver = receiverOf(target);
  return (row) => (receiver(row) as Row)[property];
}

function prepareReceiver(target: Class): Receiver {
  if (neverConverted.has(target)) return (source) => source;
  const create = prepareBlank(target);
  const computed = getterOnlyProperties(target);
  const bridges = new WeakMap<object, Bridge>();
  const copyAny = (source: Row, prototype: object | null): unknown => {
    const isPlain = prototype === Object.prototype || prototype === null;
    if (!isPlain && (Array.isArray(source) || source instanceof Date || source instanceof Promise))
      return source;

    const instance = create(source);
    if (!isPlain) {
      if (!bridges.has(prototype)) bridges.set(prototype, prepareBridge(target, prototype));
      bridges.get(prototype)!(instance, source);
    }
    for (const property of computed)
      if (property in source) return copyAround(computed, source, instance);
    return Object.assign(instance, source);
  };
  // The usual cases stand apart, so that V8 can inline them.
  return (source) => {
    if (source instanceof (target as new () => unknown) || !isObject(source)) return source;
    const prototype = Object.getPrototypeOf(source) as object | null;
    return prototype === Object.prototype && computed.length === 0
      ? Object.assign(create(source), source)
      : copyAny(source, prototype);
  };
}

/**
 * A class body with nothing but fields that have no initializer. Reading the text is safe here: it
 * can match only a constructor that does nothing else, and for any other text the constructor runs.
 */
const bareClass = /^class\b[^{]*\{[\w$\s;]*\}$/;

/** Makes an instance without the fields that are merely declared, unless the row has them. */
function prepareBlank(target: Class): (row: Row) => Row {
  // `delete` makes an object slow, so where the constructor would only declare fields, it is not run.
  if (lineageOf(target).every((owner) => bareClass.test(Function.prototype.toString.call(owner))))
    return () => Object.create(target.prototype as object) as Row;
  const create = instantiator(target);
  return (row) => {
    const instance = create();
    for (const property of Object.keys(instance))
      if (instance[property] === undefined && !(property in row)) delete instance[property];
    return instance;
  };
}

function copyAround(computed: readonly string[], source: Row, instance: Row): Row {
  for (const property of Object.keys(source))
    if (!computed.includes(property)) instance[property] = source[property];
  return instance;
}

type Bridge = (instance: Row, row: Row) => void;
type Bridged = Row & { readonly [rowKey]: Row };

const rowKey = Symbol("row");

/**
 * An ORM's row may keep its fields as accessors on its prototype, which copying misses. The instance
 * reads them from the row when asked, since one may throw or load a relation. The class's own getters
 * and methods come first.
 */
function prepareBridge(target: Class, rowPrototype: object): Bridge {
  const own = target.prototype as object;
  const bridge = Object.create(own) as object;
  const forwarded = new Set<string>();
  const assigned: string[] = [];
  for (const [property, { get, value }] of inheritedProperties(rowPrototype)) {
    if (property in own) {
      if (get && inheritedProperties(own).get(property)?.set) assigned.push(property);
      continue;
    }
    const isMethod = typeof value === "function";
    if (!isMethod) forwarded.add(property);
    Object.defineProperty(bridge, property, {
      get(this: Bridged): unknown {
        const row = this[rowKey];
        return isMethod ? (row[property] as () => unknown).bind(row) : row[property];
      },
      set(this: Row, written: unknown): void {
        defineValue(this, property, written);
      },
    });
  }
  if (Reflect.ownKeys(bridge).length === 0 && assigned.length === 0) return () => undefined;
  return (instance, row) => {
    Object.setPrototypeOf(Object.defineProperty(instance, rowKey, { value: row }), bridge);
    // An initial value would hide the row's.
    for (const property of Object.keys(instance))
      if (forwarded.has(property)) delete instance[property];
    for (const property of assigned) instance[property] = row[property];
  };
}

/** The properties that objects with this prototype inherit, except those of `Object.prototype`. */
function inheritedProperties(prototype: object): Map<string, PropertyDescriptor> {
  const parent = Object.getPrototypeOf(prototype) as object | null;
  // `Object.prototype` is recognized by `hasOwnProperty`, because a row may come from another
  // realm.
  if (!parent && Object.hasOwn(prototype, "hasOwnProperty")) return new Map();
  return new Map([
    ...(parent ? inheritedProperties(parent) : []),
    ...Object.entries(Object.getOwnPropertyDescriptors(prototype)),
  ]);
}
