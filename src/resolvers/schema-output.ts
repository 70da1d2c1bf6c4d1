// Libraries drop the properties that their schema lacks, and give plain objects. So a schema gets a
// copy that notes what it reads, and its output is laid over the input: what it never read stays.
import { isDeepStrictEqual } from "node:util";
import { defineValue, instantiator, isObject, type Row } from "../common/instances";
import { memberByProperty, useOf, type Member, type TypeDeclaration } from "../model/declarations";

type Type = TypeDeclaration | undefined;

/** By input, the properties that a schema's default gave, and not the client. */
export const filledIn = new WeakMap<object, Set<string>>();

export function isOmittable(member: Member): boolean {
  return member.isPartial === true || useOf(member, "omittable") !== undefined;
}

/** False if the input is a partial update, where what is left out has to stay so. */
export function noteFilledIn(type: TypeDeclaration, input: Row, property: string): boolean {
  if ([...type.members.values()].some(isOmittable)) return false;
  filledIn.set(input, (filledIn.get(input) ?? new Set<string>()).add(property));
  return true;
}

export class Offer {
  /** What to give the schema. */
  readonly value: unknown;
  /** The paths of the input fields that are null, joined by dots. */
  readonly nulls = new Set<string>();
  private readonly unread = new Map<object, Set<string>>();
  private isOpen = true;

  constructor(
    private readonly type: Type,
    private readonly input: unknown,
    private readonly withheld?: ReadonlySet<string>,
  ) {
    this.value = this.copy(type, input, "");
  }

  accept(output: unknown): unknown {
    this.isOpen = false;
    return this.merge(this.type, this.input, output);
  }

  private copy(type: Type, input: unknown, prefix: string): unknown {
    if (type?.kind !== "input") return input;
    if (Array.isArray(input))
      return input.map((item, at) => this.copy(type, item, `${prefix}${at}.`));
    if (!isInputObject(type, input)) return input;
    const copy = {};
    const unread = new Set(Object.keys(input));
    this.unread.set(input, unread);
    for (const key of unread) {
      if (input[key] === null) this.nulls.add(prefix + key);
      if (this.withheld?.has(prefix + key)) continue;
      let value = this.copy(memberByProperty(type, key)?.target, input[key], `${prefix}${key}.`);
      Object.defineProperty(copy, key, {
        enumerable: true,
        configurable: true,
        get: () => {
          if (this.isOpen) unread.delete(key);
          return value;
        },
        set: (written: unknown) => void (value = written),
      });
    }
    return copy;
  }

  private merge(type: Type, input: unknown, output: unknown): unknown {
    if (type?.kind !== "input") return output;
    if (Array.isArray(input) && Array.isArray(output)) return this.mergeList(type, input, output);
    if (!isInputObject(type, input) || !isInputObject(type, output)) return output;
    const unread = this.unread.get(input)!;
    const given = new Map(Object.entries(output));
    for (const key of Object.keys(input))
      if (!unread.has(key) && given.get(key) === undefined) delete input[key];
    for (const [key, value] of given) {
      const member = memberByProperty(type, key);
      const sent = Object.hasOwn(input, key) ? input[key] : undefined;
      if (value === undefined || (sent === null && unread.has(key))) continue;
      if (member && sent === undefined && !noteFilledIn(type, input, key)) continue;
      defineValue(input, key, this.merge(member?.target, sent, value));
    }
    return input;
  }

  /** Items are matched by position, unless the schema has sorted or filtered them. */
  private mergeList(type: TypeDeclaration, input: unknown[], output: unknown[]): unknown {
    const paths = [...pathsWithin(type, output, [])];
    if (input.length === output.length && !paths.some((path) => hasMoved(path, input, output)))
      return output.map((item, at) => this.merge(type, input[at], item));
    const lost = paths.find((path) => {
      const [key, within] = [path.at(-1)!, path.slice(0, -1)];
      // A library may pass on a value that it has not read, but never a null that was withheld.
      const kinds = valuesAt(within, output).flatMap((it) =>
        isObject(it) && it[key] !== undefined ? it[key] === null : [],
      );
      const passedOn = new Set(kinds);
      return valuesAt(within, input).some(
        (it) => isObject(it) && this.unread.get(it)?.has(key) && !passedOn.has(it[key] === null),
      );
    });
    if (!lost) return toInstances(type, output);
    throw new Error(
      `A @Validate schema rearranges a list of ${type.name}, and would lose "${lost.join(".")}". Add that property to the schema, with .nullish() or its like if it may be null.`,
    );
  }
}

/** The paths of properties to each input field that `value` could have. */
function* pathsWithin(type: Type, value: unknown, path: string[]): Iterable<string[]> {
  if (type?.kind !== "input") return;
  const objects = [value].flat(Infinity).filter((it) => isInputObject(type, it));
  for (const { property, target } of objects.length > 0 ? type.members.values() : []) {
    yield [...path, property];
    yield* pathsWithin(target, valuesAt([property], objects), [...path, property]);
  }
}

function valuesAt(path: readonly string[], value: unknown): unknown[] {
  return path.reduce(
    (all, key) => all.flatMap((it) => (isObject(it) ? [it[key]].flat(Infinity) : [])),
    [value].flat(Infinity),
  );
}

/** The items have the same values at `path`, but for case and spaces, in another order. */
function hasMoved(path: readonly string[], input: unknown[], output: unknown[]): boolean {
  const textOf = (it: unknown): string =>
    String(it instanceof Date ? Number(it) : isObject(it) ? "" : (it ?? ""))
      .trim()
      .toLowerCase();
  const [before, after] = [input, output].map((list) =>
    list.map((item) => valuesAt(path, item).map(textOf).sort().join()),
  ) as [string[], string[]];
  return !isDeepStrictEqual(before, after) && isDeepStrictEqual(before.sort(), after.sort());
}

function toInstances(type: Type, value: unknown): unknown {
  if (type?.kind !== "input") return value;
  if (Array.isArray(value)) return value.map((it) => toInstances(type, it));
  if (!isInputObject(type, value)) return value;
  const instance = instantiator(type.class)();
  for (const key of Object.keys(instance)) if (instance[key] === undefined) delete instance[key];
  for (const [key, part] of Object.entries(value))
    defineValue(instance, key, toInstances(memberByProperty(type, key)?.target, part));
  return instance;
}

/** An object that a transform has not turned into something else. */
function isInputObject(type: TypeDeclaration, value: unknown): value is Row {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    prototype === null ||
    prototype === type.class?.prototype ||
    Object.getPrototypeOf(prototype) === null
  );
}
