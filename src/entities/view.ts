import { types } from "node:util";
import { defineValue, getterOf, type Row } from "../common/instances";
import { isPromiseLike } from "../common/promises";
import type { UserFunction } from "../model/user-resolvers";
import type { Shape } from "./plan";

/**
 * Returns a proxy of `row` whose properties are overridden by `values`. The row's getters and methods
 * see those values through `this`, and nothing that they write reaches the row.
 */
export function viewOf(
  row: Row,
  values: Row = Object.create(null) as Row,
  hasRequires: Shape["hasRequires"] = () => undefined,
): Row {
  // The target is not the row, because a proxy may not differ from a frozen target.
  return new Proxy(values, new View(row, values, hasRequires));
}

/** What engines and compilers say of a `#private` member or a built-in's state on another object. */
function isPrivateStateError(error: unknown): boolean {
  const { name, message = "" } = (error ?? {}) as Partial<Error>;
  return (
    name === "TypeError" &&
    /private|receiver|illegal invocation|"?this"? (is not|must be)|incompatible/i.test(message)
  );
}

/** Asynchronous fields that have failed on a view. What they did until then is not repeated again. */
const needsRow = new WeakSet<UserFunction>();

class View implements ProxyHandler<Row> {
  private sentReads = 0;
  private writes = 0;
  private readonly sent: readonly string[];

  constructor(
    private readonly row: Row,
    values: Row,
    private readonly hasRequires: Shape["hasRequires"],
  ) {
    this.sent = Object.keys(values);
  }

  get(values: Row, property: string, view: Row): unknown {
    if (property in values) {
      // What was written may have been made from a sent value.
      this.sentReads++;
      return values[property];
    }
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
    this.writes++;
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

  /**
   * A view has no private state, and code may not even notice. So code that turns out to need none of
   * the sent values runs again on the row, if it has failed or is only meant to read. A getter has no `args`.
   */
  private call(code: UserFunction, property: string, view: Row, args?: unknown[]): unknown {
    const hasRequires = this.hasRequires(property);
    // It is declared to need no sent value, or is a helper on a row that has no stale one to read.
    const isPlain =
      hasRequires === false ||
      (!hasRequires && this.sent.every((it) => this.row[it] === undefined));
    const onRow = (): unknown => Reflect.apply(code, this.row, args ?? []);
    if (isPlain && needsRow.has(code)) return onRow();
    const { sentReads, writes } = this;
    const mayRepeat = (): boolean =>
      this.sentReads === sentReads && this.writes === writes && (!args || hasRequires === false);
    let result: unknown;
    try {
      result = Reflect.apply(code, view, args ?? []);
    } catch (error) {
      if (!mayRepeat() && !isPrivateStateError(error)) throw error;
      if (this.sentReads > sentReads) throw this.uncertain(property, error);
      return this.watched(onRow, property, isPlain, error);
    }
    if (!isPromiseLike(result)) {
      if (!mayRepeat()) return result;
      return hasRequires === false ? onRow() : this.watched(onRow, property, true);
    }
    if (!types.isPromise(result)) return result;
    const recovered = result.catch((error: unknown) => {
      if (!isPrivateStateError(error)) throw error;
      if (!isPlain) throw this.uncertain(property, error);
      needsRow.add(code);
      return onRow();
    });
    // A getter's promise may be read and left, which was safe for the one that it returned.
    if (!args) recovered.catch(() => undefined);
    return recovered;
  }

  /**
   * Fails if code on the row reads one of its stale values. To tell, they are replaced for the length
   * of the call. That cannot be done to a frozen row or for a promise, so then the code must be trusted.
   */
  private watched(
    onRow: () => unknown,
    property: string,
    isTrusted: boolean,
    cause?: unknown,
  ): unknown {
    const { row, sent } = this;
    const own = sent.map((name) => Object.getOwnPropertyDescriptor(row, name));
    const canWatch =
      !types.isProxy(row) &&
      Object.isExtensible(row) &&
      own.every((it) => it?.configurable ?? true);
    if (!canWatch && !isTrusted)
      throw isPrivateStateError(cause) ? this.uncertain(property, cause) : cause;
    const replaced = canWatch ? sent : [];
    let failure: Error | undefined;
    const get = (): never => {
      throw (failure ??= this.uncertain(property, cause));
    };
    let result: unknown;
    try {
      for (const name of replaced) Object.defineProperty(row, name, { get, configurable: true });
      result = onRow();
    } catch (error) {
      throw failure ?? error;
    } finally {
      replaced.forEach((name, at) =>
        own[at] ? Object.defineProperty(row, name, own[at]) : delete row[name],
      );
    }
    // The code may have caught the failure.
    if (!failure && (isTrusted || !types.isPromise(result))) return result;
    if (types.isPromise(result)) result.catch(() => undefined);
    return get();
  }

  private uncertain(property: string, cause: unknown): Error {
    return new Error(
      `${String(property)} reads both private state and "${this.sent.join('", "')}", which comes from @Requires, or may do so. That would mean writing to the object. Read the private state through a separate field that has no @Requires.`,
      { cause },
    );
  }
}
