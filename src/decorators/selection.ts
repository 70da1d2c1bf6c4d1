import { assertPropertyPaths } from "../model/declaration-options";
import { decorator, parameterDecorator, type ArgumentDecorator } from "./record";

/** Gives a resolver's parameter the `Selection`: what the request needs of the rows that it returns. */
export function Selected(): ArgumentDecorator {
  return parameterDecorator("@Selected", { kind: "selected" });
}

/** Goes on a member or a class. It can also be called on a function, which it then returns. */
export interface ReadsDecorator {
  <Code extends CallableFunction | NewableFunction>(code: Code): Code;
  (target: object, property: string, descriptor?: PropertyDescriptor): void;
}

/**
 * Says which properties of a row some code reads, such as `"first"` or `"author.name"`, so that
 * look-ahead need not ask for all. On a getter, method or resolver it speaks for that code, and on a
 * stored field for its guards. On a type it speaks for its `@RowGuard` and `resolveType`. Middleware
 * and an `authChecker` take it too: `Reads()(logCalls)`.
 */
export function Reads(...properties: readonly string[]): ReadsDecorator {
  assertPropertyPaths(properties, "@Reads");
  const record = decorator("@Reads", ({ reads }, { property }) =>
    reads.set(property, [...(reads.get(property) ?? []), ...properties]),
  );
  return ((target: object, property?: string) => {
    record(target, property);
    return property === undefined ? target : undefined;
  }) as ReadsDecorator;
}
