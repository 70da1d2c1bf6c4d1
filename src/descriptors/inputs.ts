import type { Class } from "../common/classes";
import { assertNoArguments } from "../model/declaration-options";
import {
  Descriptor,
  declarationOf,
  recordOf,
  initDescriptor,
  type DescriptorOptions,
} from "./descriptor";
import type { InputValueOptions } from "./member-options";
import { readMember } from "./read-options";

export class InputDescriptor<Value = unknown> extends Descriptor<Value> {
  /** Adds a field, or adds to one that the class has. */
  field(name: string, options: InputValueOptions = {}): this {
    recordOf(this).members.push(readMember("input field", name, options));
    return this;
  }

  /** Makes it a `@oneOf` input: a client sends exactly one of its fields. */
  oneOf(...none: []): this {
    assertNoArguments(none, "oneOf");
    declarationOf(this).oneOf = true;
    return this;
  }
}

/** Describes an input type by its name, or adds to a class, decorated or not. */
export function describeInput<Value = Record<string, unknown>>(
  subject: string | Class<Value>,
  options: DescriptorOptions = {},
): InputDescriptor<Value> {
  return initDescriptor(new InputDescriptor(), "input", subject, options);
}
