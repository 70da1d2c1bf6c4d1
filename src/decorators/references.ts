import { openStaticMethod } from "../schema/type-graphql/reader";
import type { FieldSet } from "../model/field-sets";
import type { BatchOptions } from "../model/relations";
import type { Class } from "../common/classes";
import { assertDeclarationOptions, batchOptionNames } from "../model/declaration-options";
import { decorator, parameterDecorator, type ArgumentDecorator } from "./record";

export interface ReferenceResolverOptions<Type = unknown> extends BatchOptions {
  /**
   * The key that the method serves. By default it is the one that the `@Reference` paths name, and
   * a method that names none takes the keys that no other method does.
   */
  readonly key?: FieldSet<Type>;
  /**
   * Calls the method once for all references of a request, with a list in each `@Reference`
   * parameter. With `true` the rows may come back in any order, and are matched by key. With
   * `"ordered"` there must be one row, null or Error for each reference, in the same order.
   * @default false
   */
  readonly batch?: boolean | "ordered";
}

/** Finds the entity for a reference. Goes on a static method of the entity, or in its `@Resolver` class. */
export function ReferenceResolver<Type = unknown>(
  options: ReferenceResolverOptions<Type> = {},
): (target: object, method: string, descriptor: PropertyDescriptor) => void {
  assertDeclarationOptions(options, ["key", "batch", ...batchOptionNames], "@ReferenceResolver");
  const record = decorator("@ReferenceResolver", ({ referenceResolvers }, decorated) =>
    referenceResolvers.push({ ...options, ...decorated, property: decorated.property! }),
  );
  return (target, method) => {
    // First, because recording a decorator closes the method that is open.
    if (typeof target === "function" && typeof method === "string")
      openStaticMethod(target, method);
    record(target, method);
  };
}

/** Gives a reference resolver's parameter the decoded reference, or one part of it, such as `"org.id"`. */
export function Reference(path?: string): ArgumentDecorator {
  return parameterDecorator("@Reference", { kind: "reference", path });
}

/** Gives a resolver's parameter what the container has for the token. Works on static methods too. */
export function Injected(token: Class | object | string | symbol): ArgumentDecorator {
  return parameterDecorator("@Injected", { kind: "injected", token });
}
