import { GraphQLScalarType, type ValueNode } from "graphql";
import {
  GuardableDescriptor,
  declarationOf,
  recordOf,
  initDescriptor,
  type DescriptorOptions,
} from "./descriptor";
import type { EnumValueOptions } from "./member-options";
import { readMember } from "./read-options";

export class EnumDescriptor<Value = unknown> extends GuardableDescriptor<Value> {
  /** Adds a value, or adds to one that the enum has. */
  value(name: string, options: EnumValueOptions = {}): this {
    recordOf(this).members.push(readMember("enum value", name, options));
    return this;
  }
}

/** Describes an enum by its name. Add its values with `value`. */
export function describeEnum<Value = string>(
  name: string,
  options?: DescriptorOptions,
): EnumDescriptor<Value>;
/** Adds to a TypeScript enum or an object of values. It needs `name` unless `registerEnumType` gave one. */
export function describeEnum<Enum extends object>(
  source: Enum,
  options?: DescriptorOptions,
): EnumDescriptor<Enum[keyof Enum]>;
export function describeEnum(
  subject: string | object,
  options: DescriptorOptions = {},
): EnumDescriptor {
  return initDescriptor(new EnumDescriptor(), "enum", subject, options);
}

export class ScalarDescriptor<Value = unknown> extends GuardableDescriptor<Value> {}

/** How a new scalar's values cross the wire. By default they pass as they are. */
export interface ScalarOptions<Value> extends DescriptorOptions {
  /** Turns what a resolver returned into JSON. */
  serialize?(value: Value): unknown;
  /** Turns a variable's JSON into what resolvers get, or throws. */
  parseValue?(sent: unknown): Value;
  /** The same for a literal. By default the literal goes through `parseValue`. */
  parseLiteral?(node: ValueNode): Value;
  /** The URL of the scalar's specification. By default there is none. */
  readonly specifiedByURL?: string;
}

/** Describes a new scalar by its name. */
export function describeScalar<Value = unknown>(
  name: string,
  options?: ScalarOptions<Value>,
): ScalarDescriptor<Value>;
/** Adds to a scalar, such as one of graphql-scalars. The scalar itself is not changed. */
export function describeScalar<Value>(
  source: GraphQLScalarType<Value, unknown>,
  options?: DescriptorOptions,
): ScalarDescriptor<Value>;
export function describeScalar(
  subject: string | GraphQLScalarType,
  options: ScalarOptions<unknown> = {},
): ScalarDescriptor {
  const isNew = typeof subject === "string";
  const others = isNew ? ["serialize", "parseValue", "parseLiteral", "specifiedByURL"] : [];
  const descriptor = initDescriptor(new ScalarDescriptor(), "scalar", subject, options, others);
  if (isNew)
    declarationOf(descriptor).scalar = new GraphQLScalarType({ name: subject, ...options });
  return descriptor;
}
