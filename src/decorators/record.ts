import { noteDecorator } from "../schema/type-graphql/reader";
import { captureCallSite, type CallSite } from "../common/call-site";
import { standardDecoratorError } from "../common/standard-decorators";
import type { DirectiveUse } from "../model/declarations";
import { decorationsOf, type DecoratorTarget } from "../model/decorations";
import { directiveSpecs, type DirectiveName } from "../model/directives";
import type { Class } from "../common/classes";
import type { ParameterSource } from "../model/user-resolvers";

/** Goes on a class whose instances are `Type`. */
export type TypeDecorator<Type = unknown> = (target: Class<Type>) => void;

/** Goes on a property, getter or method of a class whose instances are `Type`. */
export type FieldDecorator<Type = unknown> = (
  target: Type & object,
  property: string,
  descriptor?: PropertyDescriptor,
) => void;

/** Goes on a parameter of a method. */
export type ArgumentDecorator = (target: object, method: string, index: number) => void;

export type AnyDecorator = (target: object, property?: unknown, detail?: unknown) => void;

/** Reads the arguments that TypeScript passes to a decorator. */
export function readDecoratorTarget(
  decorator: string,
  site: CallSite,
  [target, property, detail]: Parameters<AnyDecorator>,
): [Class, DecoratorTarget] {
  if (typeof property === "object" && property !== null) {
    throw standardDecoratorError(decorator);
  }
  if (typeof property === "symbol")
    throw new TypeError(
      `${decorator} cannot go on a member whose name is a symbol. Give it a name that is a string.`,
    );
  const isClass = typeof target === "function";
  const owner = (isClass ? target : target.constructor) as Class;
  const name = property as string | undefined;
  noteDecorator(owner, name);
  return [
    owner,
    {
      property: name,
      isStatic: isClass && name !== undefined,
      parameterIndex: typeof detail === "number" ? detail : undefined,
      site,
    },
  ];
}

/** A decorator that records one use of a directive. The build checks its location. */
export function directiveDecorator(
  name: DirectiveName,
  args: object = {},
  rest?: Pick<DirectiveUse, "validator">,
): AnyDecorator {
  const site = captureCallSite();
  return (...applied) => {
    const [owner, decorated] = readDecoratorTarget(directiveSpecs[name].decorator, site, applied);
    // Decorators run from the bottom up, and are printed from the top down.
    decorationsOf(owner).directives.unshift({ ...decorated, name, args: { ...args }, ...rest });
  };
}

export function parameterDecorator(name: string, source: ParameterSource): ArgumentDecorator {
  const site = captureCallSite();
  return (target, method, index) => {
    if (method === undefined) {
      throw new TypeError(
        `${name} goes on a parameter of a method. For a constructor, use your container's own decorator.`,
      );
    }
    const [owner, decorated] = readDecoratorTarget(name, site, [target, method, index]);
    decorationsOf(owner).parameters.push({ ...decorated, parameter: { ...source, index } });
  };
}
