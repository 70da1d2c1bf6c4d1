import type { Class } from "../common/classes";
import { kindOf } from "../common/instances";
import { mappingOf } from "../model/mappings";
import { mapClass, propertiesOfClass } from "../schema/type-graphql/reader";

/** A class to extend. */
export interface MappedClass<Instance> extends Class<Instance> {
  new (): Instance;
}

/** NestJS takes `InputType` or `ObjectType` here. It is not needed: the decorator of your class decides. */
type KindDecorator = (...options: never[]) => unknown;

/** A base class with some fields of `source`, and their types, descriptions, guards and rules. */
export function PickType<Instance, const Property extends keyof Instance & string>(
  source: Class<Instance>,
  properties: readonly Property[],
  _decorator?: KindDecorator,
): MappedClass<Pick<Instance, Property>> {
  return map("Pick", source, properties) as never;
}

/** A base class with all but some fields of `source`, and their types, descriptions, guards and rules. */
export function OmitType<Instance, const Property extends keyof Instance & string>(
  source: Class<Instance>,
  properties: readonly Property[],
  _decorator?: KindDecorator,
): MappedClass<Omit<Instance, Property>> {
  return map("Omit", source, properties) as never;
}

/**
 * A base class with the fields of `source`, none required and none with a default. An input field that
 * was not nullable becomes `@Omittable`.
 */
export function PartialType<Instance>(
  source: Class<Instance>,
  _decorator?: KindDecorator,
): MappedClass<Partial<Instance>> {
  return map("Partial", source, []) as never;
}

function map(kind: "Pick" | "Omit" | "Partial", source: unknown, properties: unknown): Class {
  const known = typeof source === "function" ? propertiesOfClass(source) : [];
  if (typeof source !== "function" || known.length === 0) {
    const given = typeof source === "function" ? `${source.name}, which has none` : kindOf(source);
    const cause = source === undefined ? " That often comes from an import cycle." : "";
    throw new TypeError(
      `${kind}Type takes a class with @Field properties, but got ${given}.${cause}`,
    );
  }
  const mapping = mappingOf(kind, `${kind}Type(${source.name})`, properties, known);
  return mapClass(source, `${kind}${source.name}`, mapping);
}
