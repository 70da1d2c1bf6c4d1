import { GraphQLString } from "graphql";
import type { Class } from "../common/classes";
import { kindOf } from "../common/instances";
import { assertDeclarationOptions } from "../model/declaration-options";
import { descriptionOf } from "../model/descriptions";
import { connectionOf } from "../model/relations";
import { InputError } from "../resolvers/input-errors";
import { errorClassOf } from "../resolvers/results";
import { registeredName } from "../schema/type-graphql/reader";
import { shared, declarationOf, type Descriptor } from "./descriptor";
import { describeObject } from "./objects";
import { describeUnion, type UnionDescriptor } from "./unions";

export interface ResultOptions {
  /**
   * The classes of the expected errors. Each is an object type with `message` and the fields that it
   * declares. `InputError` stands for every error about the arguments.
   */
  readonly errors: readonly Class<Error>[];
  /** The name of the union. By default it is that of the first member, followed by `Result`. */
  readonly name?: string;
  /** The description of the union. By default there is none. */
  readonly description?: string;
}

const text = { type: () => GraphQLString, nullable: false };

const inputIssue = shared(describeObject("InputIssue"))
  .field("path", {
    type: () => [GraphQLString],
    nullable: false,
    description: "The argument, and then each input field and list index.",
  })
  .field("message", text);

const errorTypes = new WeakMap<Class, object>();

function errorTypeOf(target: Class): object {
  if (!errorTypes.has(target)) {
    const isInput = target === InputError;
    // A minifier may rename the class.
    const type = shared(describeObject(target, isInput ? { name: "InputError" } : {}));
    type.field("message", text);
    if (isInput || target.prototype instanceof InputError)
      type.field("issues", { type: () => [inputIssue], nullable: false });
    errorTypes.set(target, type);
  }
  return errorTypes.get(target)!;
}

/**
 * Describes a union of an object type and the errors that a client should expect in its place. A
 * resolver returns a row of the type as usual, and throws the errors.
 */
export function describeResult<Value>(
  type: Class<Value> | Descriptor<Value>,
  options: ResultOptions,
): UnionDescriptor<Value> {
  const { source = type, type: described } = descriptionOf(type) ?? {};
  const typeName = described?.name || registeredName(source);
  if (!typeName || connectionOf(type)) {
    const cause =
      type === undefined
        ? " That often comes from an import cycle."
        : " Make it a field of an object type.";
    throw new TypeError(
      `describeResult takes the class or descriptor of an object type, but got ${typeName ? "a connection" : kindOf(type)}.${cause}`,
    );
  }
  assertDeclarationOptions(options, ["errors", "name", "description"], "describeResult");
  const { errors, name = `${typeName}Result`, description } = options;
  if (!errors?.length)
    throw new TypeError('describeResult needs the option "errors", with at least one class.');
  const members = [type, ...errors.map(errorTypeOf)];
  const union = describeUnion<Value>(name, { description })
    .members(() => members)
    .resolveType((row) => errorClassOf(row) ?? type)
    .reads();
  declarationOf(union).errorClasses = [...errors];
  return union;
}
