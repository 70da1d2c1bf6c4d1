import type { UserFunction } from "../model/user-resolvers";
import { defineValue, type Row } from "../common/instances";

/**
 * Returns a proxy of `row` whose properties are overridden by `values`. The row's getters and methods see
 * those values through `this`, and nothing that they write reaches the row.
 */
export function viewOf(row: Row, values: Row = Object.create(null) as Row): Row {
  // The target is not the row, because a proxy may not differ from a frozen target.
  return new Proxy(values, new View(row));
}

const { __lookupGetter__: lookupGetter } = Object.prototype as unknown as {
  __lookupGetter__: (this: object, property: PropertyKey) => UserFunction | undefined;
};

export function getterOf(row: Row, property: PropertyKey): UserFunction | undefined {
  return lookupGetter.call(row, property);
}

class View implements ProxyHandler<Row> {
  constructor(private readonly row: Row) {}

  get(values: Row, property: string, view: Row): unknown {
    if (property in values) return values[property];
    const getter = getterOf(this.row, property);
    if (getter) return getter.call(this.needsRow(getter, property, values) ? this.row : view);
    const value = this.row[property];
    if (typeof value !== "function" || property === "constructor") return value;
    return this.needsRow(value as UserFunction, property, values) ? value.bind(this.row) : value;
  }

  set(values: Row, property: string, value: unknown): boolean {
    defineValue(values, property, value);
    return true;
  }

  has(values: Row, property: string): boolean {
    return property in values || property in this.row;
  }

  ownKeys(values: Row): (string | symbol)[] {
    return [...new Set([...Reflect.ownKeys(this.row), ...Reflect.ownKeys(values)])];
  }

  getOwnPropertyDescriptor(values: Row, property: string): PropertyDescriptor | undefined {
    if (property in values) return Reflect.getOwnPropertyDescriptor(values, property);
    const descriptor = Reflect.getOwnPropertyDescriptor(this.row, property);
    return descriptor && { ...descriptor, configurable: true };
  }

  getPrototypeOf(): object | null {
    return Reflect.getPrototypeOf(this.row);
  }

  /** Private state can only be reached on the real object, where `values` cannot be seen. */
  private needsRow(code: UserFunction, property: string, values: Row): boolean {
    if (!usageOf(code).privateState) return false;
    const missed = this.findRead(code, values, new Set());
    if (missed === undefined) return true;
    throw new Error(
      `${String(property)} reads both private state and "${missed}", which comes from @Requires. That would mean ` +
        "writing to the object. Read the private state through a separate getter.",
    );
  }

  private findRead(code: UserFunction, values: Row, seen: Set<string>): string | undefined {
    for (const property of usageOf(code).properties) {
      if (property in values) return property;
      if (seen.has(property)) continue;
      seen.add(property);
      const next = getterOf(this.row, property) ?? this.row[property];
      const found = typeof next === "function" && this.findRead(next as UserFunction, values, seen);
      if (found) return found;
    }
    return undefined;
  }
}

interface Usage {
  readonly privateState: boolean;
  readonly properties: readonly string[];
}

/** `#private` members, what compilers lower them to, state in a WeakMap, and built-in methods. */
const privateState =
  /this\.#|private_?(field|method|get)\w*["\])]*\(this|\.(get|has)\(this\)|\[native code\]/i;
const usages = new WeakMap<UserFunction, Usage>();

/** Read from the source text, because a trial call would run the user's code twice. */
function usageOf(code: UserFunction): Usage {
  let usage = usages.get(code);
  if (!usage) {
    const source = Function.prototype.toString.call(code);
    const properties = [...source.matchAll(/\bthis\.([\w$]+)/g)].map((match) => match[1]!);
    const isGeneric = Reflect.get(Object.prototype, code.name) === code;
    usage = { privateState: !isGeneric && privateState.test(source), properties };
    usages.set(code, usage);
  }
  return usage;
}
