import { lineageOf, type Class } from "./classes";

export type Row = Record<string, unknown>;

export const noArguments: Row = Object.freeze({});

export function isObject(value: unknown): value is Row {
  return typeof value === "object" && value !== null;
}

/** An object that is not an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !Array.isArray(value);
}

/** Names a value's kind for a message. The value itself may be a secret, so it is never shown. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** Makes empty instances, as type-graphql does: by `new` without arguments, if that can be done. */
export function instantiator(target: Class | undefined): () => Row {
  if (!target) return () => ({});
  const Constructor = target as new () => Row;
  if (Constructor.length === 0) return () => new Constructor();
  return () => {
    try {
      return new Constructor();
    } catch {
      return Object.create(target.prototype as object) as Row;
    }
  };
}

/** The properties that an assignment would throw on: getters without a setter. */
export function getterOnlyProperties(target: Class): string[] {
  return lineageOf(target).flatMap(({ prototype }) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype))
      .filter(([, descriptor]) => descriptor.get && !descriptor.set)
      .map(([property]) => property),
  );
}

/** Sets an own property, whatever the prototype has under that name. */
export function defineValue(target: object, property: PropertyKey, value: unknown): void {
  Object.defineProperty(target, property, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

const { __lookupGetter__: lookupGetter } = Object.prototype as unknown as {
  __lookupGetter__: (this: object, property: PropertyKey) => (() => unknown) | undefined;
};

export function getterOf(row: object, property: PropertyKey): (() => unknown) | undefined {
  return lookupGetter.call(row, property);
}
