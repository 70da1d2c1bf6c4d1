/** The error for a decorator that was called with a standard decorator's `(value, context)`. */
export function standardDecoratorError(subject: string): TypeError {
  return new TypeError(
    `${subject} was compiled as a standard decorator, but subgraft and type-graphql need TypeScript's legacy ones. ` +
      'Set "experimentalDecorators": true in tsconfig.json (with SWC, jsc.transform.legacyDecorator). ' +
      'tsx applies that setting only to the files that the tsconfig includes, so list a shared package in its "include" too.',
  );
}

/**
 * A member's decorators run before its class's, so one of type-graphql's usually meets the mistake
 * first. It hands the context to `Reflect.getMetadata` as a property name, which throws a TypeError
 * with no message. This gives that error its cause, and changes no call that would have succeeded.
 */
export function explainStandardDecorators(): void {
  const { getMetadata } = Reflect;
  Reflect.getMetadata = (key: unknown, target: object, property?: unknown): unknown => {
    if (target === undefined && typeof property === "object" && property && "kind" in property) {
      const { name } = property as DecoratorContext;
      throw standardDecoratorError(`The decorator of the field "${String(name)}"`);
    }
    return getMetadata(key, target, property as string);
  };
}
