// Makes the base classes that `PickType`, `OmitType` and `PartialType` return. Each class that the source
// inherits from gets a copy of its own, so that the rules of inheritance decide as they do for the source.
import { lineageOf, type Class } from "../../common/classes";
import { defineValue, instantiator } from "../../common/instances";
import { decorationsOf, type DecoratorTarget } from "../../model/decorations";
import { directiveSpecs } from "../../model/directives";
import type { Mapping } from "../../model/mappings";
import { narrowValidator } from "../../model/validators";
import { loadedRules } from "../../resolvers/class-validator";
import { isArgsClass } from "./read-members";
import { kindsOfClass } from "./read-types";
import { entriesOf, refreshIndex, setEntries } from "./store-index";

const sources = new WeakMap<Class, Class>();

export function isMappedClass(target: Class): boolean {
  return sources.has(target);
}

/** The class whose decorators a mapped class has copies of. */
export function sourceOfMapped(target: Class): Class | undefined {
  return sources.get(target);
}

/** The properties that are fields of a class, with those that it inherits. */
export function propertiesOfClass(source: Class): string[] {
  refreshIndex();
  const fields = levelsOf(source).flatMap((it) => fieldsOf(it, source));
  return [...new Set(fields.map(({ name }) => name))];
}

export function mapClass(source: Class, name: string, mapping: Mapping): Class {
  const properties = propertiesOfClass(source);
  const { keeps, isPartial } = mapping;
  const create = instantiator(source);
  let mapped: Class = class {
    constructor() {
      for (const [property, value] of isPartial ? [] : Object.entries(create()))
        if (value !== undefined && keeps(property)) defineValue(this, property, value);
    }
  };
  for (const level of levelsOf(source)) {
    mapped = Object.defineProperty(class extends (mapped as new () => object) {}, "name", {
      value: name,
    });
    sources.set(mapped, sources.get(level) ?? level);
    for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(level.prototype)))
      if (key !== "constructor" && (keeps(key) || !properties.includes(key)))
        Object.defineProperty(mapped.prototype, key, member);
    copyEntries(level, mapped, fieldsOf(level, source), mapping);
    copyDecorations(level, mapped, properties, mapping);
  }
  const storage = loadedRules();
  for (const rule of storage?.getTargetValidationMetadatas(source, "", false, false) ?? []) {
    if (!keeps(rule.propertyName)) continue;
    storage!.addValidationMetadata({ ...rule, target: mapped });
    if (!isPartial) continue;
    // As `@ValidateIf`, for `@IsDefined` and for a build that does not skip missing properties.
    const constraints = [(_input: unknown, value: unknown) => value !== undefined];
    const { propertyName } = rule;
    storage!.addValidationMetadata({
      type: "conditionalValidation",
      target: mapped,
      propertyName,
      constraints,
      always: true,
    });
  }
  return mapped;
}

/** Base classes and interfaces first. */
function levelsOf(source: Class): Class[] {
  const levels = lineageOf(source)
    .reverse()
    .flatMap((owner) => [
      ...[...entriesOf(owner, "objectTypes"), ...entriesOf(owner, "interfaceTypes")]
        .flatMap((it) => it.interfaceClasses ?? [])
        .flatMap(levelsOf),
      owner,
    ]);
  return [...new Set(levels)];
}

/** A base class that is no type gives no fields. */
function fieldsOf(level: Class, source: Class): readonly { name: string }[] {
  return level === source || kindsOfClass(level).length > 0 || isArgsClass(level)
    ? entriesOf(level, "fields")
    : [];
}

/** The copy is a type of every kind, so the decorator of the class that extends it decides. */
function copyEntries(
  level: Class,
  target: Class,
  fields: readonly { name: string }[],
  { keeps, isPartial }: Mapping,
): void {
  const definition = [{ name: target.name, target, autoRegisteringDisabled: true }];
  const byField = (it: { fieldName: string }): boolean => keeps(it.fieldName);
  const byMethod = (it: { methodName: string }): boolean => keeps(it.methodName);
  setEntries(target, {
    objectTypes: definition,
    interfaceTypes: definition,
    inputTypes: definition,
    argumentTypes: definition,
    fields: fields
      .filter((it) => keeps(it.name))
      .map((it) => (isPartial ? { ...it, isPartial } : it)),
    fieldResolvers: entriesOf(level, "fieldResolvers").filter(byMethod),
    params: entriesOf(level, "params").filter(byMethod),
    authorizedFields: entriesOf(level, "authorizedFields").filter(byField),
    middlewares: entriesOf(level, "middlewares").filter(byField),
    fieldDirectives: entriesOf(level, "fieldDirectives").filter(byField),
    argumentDirectives: entriesOf(level, "argumentDirectives").filter(byField),
    fieldExtensions: entriesOf(level, "fieldExtensions").filter(byField),
    // Of what is on the class itself, only the guards go along.
    authorizedResolver: [...entriesOf(level, "authorizedResolver")],
    resolverMiddlewares: [...entriesOf(level, "resolverMiddlewares")],
    classDirectives: entriesOf(level, "classDirectives").filter(({ directive }) =>
      /^\s*@?(federation__)?(authenticated|requiresScopes|policy)\b/.test(
        directive.nameOrDefinition,
      ),
    ),
  });
}

function copyDecorations(
  level: Class,
  target: Class,
  properties: readonly string[],
  { origin, keeps }: Mapping,
): void {
  const [from, to] = [decorationsOf(level), decorationsOf(target)];
  const isKept = ({ property, isStatic }: DecoratorTarget): boolean =>
    property !== undefined && !isStatic && keeps(property);
  for (const use of from.directives) {
    const isOnClass = use.property === undefined;
    if (isOnClass && use.validator) {
      const validator = narrowValidator(use.validator, properties, keeps, origin);
      to.directives.push({ ...use, validator });
    } else if (isOnClass ? directiveSpecs[use.name].access : isKept(use)) to.directives.push(use);
  }
  to.parameters.push(...from.parameters.filter(isKept));
  to.foreignKeys.push(...from.foreignKeys.filter(isKept));
  to.rowGuards.push(...from.rowGuards);
  for (const [property, paths] of from.reads) to.reads.set(property, paths);
}
