import { types } from "node:util";
import { defineValue, getterOf, type Row } from "../common/instances";
import type { UserFunction } from "../model/user-resolvers";

/**
 * Returns a proxy of `row` whose properties are overridden by `values`. The row's getters and methods
 * see those values through `this`, and nothing that they write reaches the row. `isPlainField` tells
 * the fields that are declared to need none of the values.
 */
export function viewOf(
  row: Row,
  values: Row = Object.create(null) as Row,
  isPlainField: (property: string) => boolean = () => true,
): Row {
  // The target is not the row, because a proxy may not differ from a frozen target.
  return new Proxy(values, new View(row, values, isPlainField));
}

/** Code that has failed on a view for its private state. It is not tried there again. */
const needsRow = new WeakSet<UserFunction>();

/** What engines and compilers say of a `#private` member or a built-in's state on another object. */
function isPrivateStateError(error: unknown): boolean {
  const pattern = /private|receiver|illegal invocation|"?this"? (is not|must be)|incompatible/i;
  return isTypeError(error) && pattern.test((error as Error).message);
}

function isTypeError(error: unknown): boolean {
  return (error as Error | undefined)?.name === "TypeError";
}

class View implements ProxyHandler<Row> {
  private reads = 0;
  private readonly sent: readonly string[];

  constructor(
    private readonly row: Row,
    private readonly values: Row,
    private readonly isPlainField: (property: string) => boolean,
  ) {
    this.sent = Object.keys(values);
  }

  get(values: Row, property: string, view: Row): unknown {
    this.reads++;
    if (property in values) return values[property];
    const getter = getterOf(this.row, property);
    if (getter) return this.call(getter, property, view);
    const value = this.row[property];
    if (typeof value !== "function" || property === "constructor") return value;
    return new Proxy(value as UserFunction, {
      apply: (method, self, args: unknown[]) =>
        self === view ? this.call(method, property, view, args) : Reflect.apply(method, self, args),
    });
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

  /** A view has no private state, so code that turns out to need it runs again on the row. A getter has no `args`. */
  private call(code: UserFunction, property: string, view: Row, args?: unknown[]): unknown {
    const onRow = (isCertain?: boolean): unknown => this.callOnRow(code, property, args, isCertain);
    if (needsRow.has(code)) return onRow();
    const mayRepeat = !args || this.isPlainField(property);
    const recover = (error: unknown): unknown => {
      if (!isPrivateStateError(error)) throw error;
      const result = onRow();
      if (!types.isPromise(result)) needsRow.add(code);
      return result;
    };
    const { reads } = this;
    let result: unknown;
    try {
      result = Reflect.apply(code, view, args ?? []);
    } catch (error) {
      // State in a WeakMap is just missing, which shows as a TypeError, NaN or undefined.
      const mayBeMissing = isTypeError(error) && (!args || this.reads === reads);
      return mayBeMissing && !isPrivateStateError(error) ? onRow() : recover(error);
    }
    if (types.isPromise(result)) return args ? result.catch(recover) : result;
    if (Number.isNaN(result)) return onRow();
    const usedOnlyIdentity = this.reads === reads && (!args || (mayRepeat && result === undefined));
    return usedOnlyIdentity ? onRow(true) : result;
  }

  /** The row has the sent values for the length of the call, during which no other code can run. */
  private callOnRow(
    code: UserFunction,
    property: string,
    args: unknown[] = [],
    isCertain = this.sent.length === 0 || this.isPlainField(property),
  ): unknown {
    const { row, sent } = this;
    const own = sent.map((name) => Object.getOwnPropertyDescriptor(row, name));
    const canChange =
      !types.isProxy(row) &&
      Object.isExtensible(row) &&
      own.every((it) => it?.configurable ?? true);
    if (!canChange && !isCertain)
      throw this.uncertain(property, "the row is frozen, sealed or a proxy");
    const changed = canChange ? sent : [];
    let result: unknown;
    try {
      for (const name of changed) defineValue(row, name, this.values[name]);
      result = Reflect.apply(code, row, args);
    } finally {
      changed.forEach((name, at) =>
        own[at] ? Object.defineProperty(row, name, own[at]) : delete row[name],
      );
    }
    if (isCertain || !types.isPromise(result)) return result;
    result.catch(() => undefined);
    throw this.uncertain(property, "it is asynchronous");
  }

  private uncertain(property: string, reason: string): Error {
    return new Error(
      `${String(property)} reads both private state and "${this.sent.join('", "')}" from @Requires, or may do so, and cannot be given both because ${reason}. Read the private state through a separate getter that is a field without @Requires.`,
    );
  }
}
