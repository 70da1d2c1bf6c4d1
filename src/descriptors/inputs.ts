import { captureCallSite } from "../common/call-site";
import type { Class } from "../common/classes";
import { kindOf } from "../common/instances";
import { assertNoArguments } from "../model/declaration-options";
import type { MemberDescription } from "../model/descriptions";
import { mappingOf } from "../model/mappings";
import {
  declareValidator,
  narrowValidator,
  validatorsOf,
  type StandardSchema,
} from "../model/validators";
import { mapClass, propertiesOfClass } from "../schema/type-graphql/reader";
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

  /** As `@Validate` on a class. */
  validate(schema: StandardSchema): this {
    declarationOf(this).annotations.push({
      ...declareValidator(schema, "validate()"),
      site: captureCallSite(),
    });
    return this;
  }

  /** As `PickType`: a new input type, with some of the fields that this one has by now. */
  pick<const Property extends keyof Value & string>(
    name: string,
    properties: readonly Property[],
  ): InputDescriptor<Pick<Value, Property>> {
    return mapInput(this, "Pick", name, properties);
  }

  /** As `OmitType`: a new input type, with all but some of the fields that this one has by now. */
  omit<const Property extends keyof Value & string>(
    name: string,
    properties: readonly Property[],
  ): InputDescriptor<Omit<Value, Property>> {
    return mapInput(this, "Omit", name, properties);
  }

  /** As `PartialType`: a new input type, whose fields may all be left out. */
  partial(name: string): InputDescriptor<Partial<Value>> {
    return mapInput(this, "Partial", name, []);
  }
}

function mapInput<Value>(
  descriptor: object,
  kind: "Pick" | "Omit" | "Partial",
  name: string,
  properties: unknown,
): InputDescriptor<Value> {
  const { source, type, members } = recordOf(descriptor);
  const target = source as Class | undefined;
  if (typeof name !== "string")
    throw new TypeError(
      `${kind.toLowerCase()}() takes the name of the new type, but got ${kindOf(name)}.`,
    );
  const propertyOf = ({ name: field }: MemberDescription): string =>
    members.findLast((it) => it.name === field && it.property)?.property ?? field;
  const known = [...(target ? propertiesOfClass(target) : []), ...members.map(propertyOf)];
  const origin = `${kind.toLowerCase()}() of ${type.name || target!.name}`;
  const mapping = mappingOf(kind, origin, properties, known);
  const { keeps, isPartial } = mapping;
  const mapped = describeInput<Value>(
    target ? (mapClass(target, name, mapping) as Class<Value>) : name,
    { name },
  );
  for (const member of members.filter((it) => keeps(propertyOf(it))))
    recordOf(mapped).members.push(isPartial ? { ...member, isPartial, value: undefined } : member);
  for (const validator of validatorsOf(type))
    declarationOf(mapped).annotations.push({
      name: "validate",
      args: {},
      validator: narrowValidator(validator, known, keeps, origin),
    });
  declarationOf(mapped).oneOf = type.oneOf;
  return mapped;
}

/** Describes an input type by its name, or adds to a class, decorated or not. */
export function describeInput<Value = Record<string, unknown>>(
  subject: string | Class<Value>,
  options: DescriptorOptions = {},
): InputDescriptor<Value> {
  return initDescriptor(new InputDescriptor(), "input", subject, options);
}
