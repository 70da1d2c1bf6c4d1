// Converts arguments for the user's code: to property names, and to instances of input classes.
import type { Member, TypeDeclaration } from "../model/declarations";
import type { Class } from "../common/classes";
import { defineValue, instantiator, isObject, type Row } from "../common/instances";
import { receiverOf } from "../common/receivers";

export type Convert = (value: unknown) => unknown;

const converters = new WeakMap<TypeDeclaration, Convert>();
const unchanged: Convert = (value) => value;

/** Whether the user's code gets anything but the value that graphql-js made. */
export function isConverted(member: Member): boolean {
  return member.target?.kind === "input" || mappedClassOf(member) !== undefined;
}

/** The class that `scalarsMap` turned into the member's scalar. */
function mappedClassOf({ target, type }: Member): Class | undefined {
  const [reference] = target?.kind === "scalar" ? [type?.()].flat(Infinity) : [];
  const isBuiltIn = [String, Number, Boolean, Date].includes(reference as never);
  return typeof reference === "function" && !isBuiltIn ? reference : undefined;
}

/** Asks whether any of some arguments, or any input field within them, passes `test`. */
export function prepareSearch(
  test: (member: Member) => boolean,
): (args: readonly Member[]) => boolean {
  const withNone = new WeakSet<TypeDeclaration>();
  return (args) => {
    const seen = new Set<TypeDeclaration>();
    const members = [...args];
    // The loop also visits the members that it adds.
    for (const member of members) {
      if (test(member)) return true;
      const { target } = member;
      if (target?.kind !== "input" || seen.has(target) || withNone.has(target)) continue;
      seen.add(target);
      members.push(...target.members.values());
    }
    for (const type of seen) withNone.add(type);
    return false;
  };
}

export function prepareInput(member: Member): Convert {
  const { target, nullableByDepth = [] } = member;
  if (target?.kind === "input") return prepareInputType(target);
  const mapped = mappedClassOf(member);
  // Lists are copied: a default is shared by all requests, and a variable by all its uses.
  return nullableByDepth
    .slice(1)
    .reduce<Convert>(
      (convertItem) => (value) => (Array.isArray(value) ? value.map(convertItem) : value),
      mapped ? receiverOf(mapped) : target?.scalar && isObject(member.value) ? copyData : unchanged,
    );
}

/** Copies what a custom scalar's default is usually made of. */
function copyData(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyData);
  if (!isObject(value)) return value;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Date.prototype) return new Date(Number(value));
  if (prototype !== null && prototype !== Object.prototype) return value;
  const copy = Object.create(prototype) as Row;
  for (const [key, part] of Object.entries(value)) defineValue(copy, key, copyData(part));
  return copy;
}

function prepareInputType(target: TypeDeclaration): Convert {
  if (!converters.has(target)) {
    // Prepared on first use, because an input type may contain itself.
    let convertObject: ((sent: Row) => Row) | undefined;
    const convert: Convert = (value) => {
      if (value === null || value === undefined) return value;
      if (Array.isArray(value)) return value.map(convert);
      return (convertObject ??= prepareInputObject([...target.members.values()], target.class))(
        value as Row,
      );
    };
    converters.set(target, convert);
  }
  return converters.get(target)!;
}

/** An omitted field is absent from the result, and an explicit null stays null. */
export function prepareInputObject(
  members: readonly Member[],
  target: Class | undefined,
): (sent: Row) => Row {
  const create = instantiator(target);
  const fields = members.map((member) => ({
    name: member.name,
    property: member.property,
    convert: prepareInput(member),
  }));
  return (sent) => {
    const instance = create();
    for (const { name, property, convert } of fields) {
      if (!Object.hasOwn(sent, name) || sent[name] === undefined) continue;
      if (property in Object.prototype) defineValue(instance, property, convert(sent[name]));
      else instance[property] = convert(sent[name]);
    }
    // Under useDefineForClassFields every declared property exists, as undefined.
    for (const property of Object.keys(instance))
      if (instance[property] === undefined) delete instance[property];
    return instance;
  };
}

/** Gives each argument as a resolver gets it, under its name and its property. */
export function prepareArguments(members: readonly Member[]): (sent: Row) => Row {
  const converted = members.filter(
    (it) => !it.isGenerated && (isConverted(it) || it.property !== it.name),
  );
  const convert = prepareInputObject(converted, undefined);
  return (sent) => {
    if (converted.length === 0) return sent;
    const values = convert(sent);
    const args = { ...sent, ...values };
    for (const { name, property } of converted)
      if (property in values && !(name in values)) args[name] = values[property];
    return args;
  };
}
