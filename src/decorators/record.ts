import { noteDecorator } from "../schema/type-graphql/reader";
import { captureCallSite } from "../common/call-site";
import { isObject } from "../common/instances";
import { standardDecoratorError } from "../common/standard-decorators";
import type { DirectiveUse } from "../model/declarations";
import { decorationsOf, type Decorations, type DecoratorTarget } from "../model/decorations";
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

type AnyDecorator = (target: object, property?: unknown, detail?: unknown) => void;

/** A decorator that gives `record` the class and the place that it is applied to. */
export function decorator(
  name: string,
  record: (decorations: Decorations, decorated: DecoratorTarget, owner: Class) => void,
): AnyDecorator {
  const site = captureCallSite(6);
  return (target, member, detail) => {
    if (isObject(member)) throw standardDecoratorError(name);
    if (typeof member === "symbol")
      throw new TypeError(
        `${name} cannot go on a member whose name is a symbol. Give it a name that is a string.`,
      );
    const isClass = typeof target === "function";
    const owner = (isClass ? target : target.constructor) as Class;
    const property = member as string | undefined;
    const isStatic = isClass && property !== undefined;
    const parameterIndex = typeof detail === "number" ? detail : undefined;
    noteDecorator(owner, property);
    record(decorationsOf(owner), { property, isStatic, parameterIndex, site }, owner);
  };
}

/** A decorator that records one use of a directive. The build checks its location. */
export function directiveDecorator(
  name: DirectiveName,
  args: object = {},
  rest?: Pick<DirectiveUse, "validator">,
): AnyDecorator {
  // Decorators run from the bottom up, and are printed from the top down.
  return decorator(directiveSpecs[name].decorator, ({ directives }, decorated) =>
    directives.unshift({ ...decorated, name, args: { ...args }, ...rest }),
  );
}

export function parameterDecorator(name: string, source: ParameterSource): ArgumentDecorator {
  return decorator(name, ({ parameters }, decorated) => {
    if (decorated.property === undefined) {
      throw new TypeError(
        `${name} goes on a parameter of a method. For a constructor, use your container's own decorator.`,
      );
    }
    parameters.push({ ...decorated, parameter: { ...source, index: decorated.parameterIndex! } });
  });
}
