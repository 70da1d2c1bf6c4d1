import { didYouMean } from "../../common/suggestions";
import { isComposite, rootTypeNames, type Member } from "../../model/declarations";
import type { Draft } from "../draft";
import type { SchemaElement } from "../elements";
import { applicationsOf, type Rule } from "./rule";

/** subgraft's composer accepts these mistakes, but the one for Apollo's router rejects them. */
export const cacheTags: Rule = (draft, problems) => {
  for (const { use, ...schemaElement } of applicationsOf(draft, "cacheTag")) {
    const format = String(use.args.format);
    for (const error of errorsOf(format, schemaElement, draft)) {
      const message = `@CacheTag(${JSON.stringify(format)}) ${error}`;
      problems.warn("CACHE_TAG_INVALID", schemaElement.element, message, use);
    }
  }
};

function* errorsOf(
  format: string,
  { type, member }: SchemaElement,
  { entities }: Draft,
): Iterable<string> {
  const keys = entities.get(type!)?.keys ?? [];
  if (member ? !rootTypeNames.includes(type!.name) : !keys.some((key) => key.resolvable)) {
    return yield member
      ? "is on a field that is not a root field. Move it to the entity or to a field of Query."
      : `is on ${type!.name}, which is not an entity. Give it a resolvable @Key, or tag the root fields that return it.`;
  }
  const variable = member ? "$args" : "$key";
  const placeholder = /\{([^{}]*)\}/g;
  if (format.replace(placeholder, "").includes("{")) yield 'has a "{" that is never closed.';
  for (const [whole, expression] of format.matchAll(placeholder)) {
    const [first, ...path] = expression!.trim().split(".");
    if (first !== variable || path.length === 0) {
      yield `has ${whole}, but on ${member ? "a root field" : "an entity"} only {${variable}.name} has a value.`;
      continue;
    }
    const error = pathError(path, member ? member.args : [...type!.members.values()]);
    const lacking = keys.find(
      (key) => key.isValid && !key.fingerprint.split(" ").includes(path.join(".")),
    );
    if (error) yield `has ${whole}, but ${error}`;
    else if (lacking && !member)
      yield `has ${whole}, which ${lacking.label} lacks. Use fields that every key has.`;
  }
}

function pathError(
  [name, ...rest]: readonly string[],
  members: readonly Member[],
): string | undefined {
  const member = members.find((it) => it.name === name);
  const names = members.map((it) => it.name);
  if (!member) return `there is no "${name}".${didYouMean(name!, names)}`;
  const { target } = member;
  const hasFields = target !== undefined && (isComposite(target) || target.kind === "input");
  if (rest.length > 0) return pathError(rest, hasFields ? [...target.members.values()] : []);
  return hasFields ? `"${name}" is not a scalar or enum. Name one of its fields.` : undefined;
}
