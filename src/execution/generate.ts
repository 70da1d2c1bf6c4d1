import {
  GraphQLBoolean,
  GraphQLFloat,
  GraphQLID,
  GraphQLInt,
  GraphQLString,
  TypeNameMetaFieldDef,
} from "graphql";
import { starterOf } from "../model/middleware-call";
import { traitsOf } from "../model/resolver-traits";
import { complete, typeReadsInfo } from "./complete";
import { defer } from "./deferred";
import { interpretSelection, keyBytes } from "./interpret";
import { LateLeaves } from "./late-leaves";
import { abandon, whenSettled } from "./pending";
import type { ExecuteSelection, Field } from "./plan";
import { pathTo } from "./run";

const noArguments = Object.freeze({});
const runtime = {
  abandon,
  complete,
  defer,
  interpretSelection,
  LateLeaves,
  noArguments,
  pathTo,
  whenSettled,
};

const countedString = `typeof value === "string" && (text += value.length) >= 0`;
/** For each built-in `serialize`, a test for the values that it would return unchanged. */
const readyTests = new Map<unknown, string>([
  [GraphQLString.serialize, countedString],
  [GraphQLID.serialize, countedString],
  [GraphQLBoolean.serialize, `typeof value === "boolean"`],
  [GraphQLInt.serialize, `typeof value === "number" && (value | 0) === value`],
  [GraphQLFloat.serialize, `typeof value === "number" && value - value === 0`],
]);

/** False under `node --disallow-code-generation-from-strings`, and in hosts with the same rule. */
export function canGenerateCode(): boolean {
  try {
    new Function("");
    return true;
  } catch {
    return false;
  }
}

/**
 * Writes one function for a selection, so that V8 sees one shape at each property that it reads and
 * builds the response object from one literal. Only names enter the code, and only through `quote`.
 * Everything else, the operation's literals included, is passed in as a constant.
 */
export function generateSelection(fields: readonly Field[]): ExecuteSelection {
  const scope = new Scope();
  const steps = fields.map((field, index) => fieldCode(field, `result${index}`, scope));
  const locals = fields.map((_, index) => `result${index}`);
  // In a literal, "__proto__" sets the prototype unless the key is computed.
  const entries = fields.map(({ key }, index) => {
    return `${key === "__proto__" ? `[${quote(key)}]` : quote(key)}: result${index}`;
  });
  const deferred = fields
    .filter((field) => field.load)
    .map((field) => `defer(run, ${scope.constant(field)}, source, object, parent);`);
  const code = `"use strict";
    const { ${Object.keys(runtime).join(", ")} } = runtime;
    const [${[...scope.constants.values()].join(", ")}] = constants;
    return function executeSelection(run, source, parent) {
      if (typeof source !== "object" || source === null) {
        return interpretSelection(run, fields, source, parent);
      }
      run.budget.spend(${fields.length}, ${keyBytes(fields)});
      let text = 0, ${["pending", "leaves", "calls", "value", "path", "info", "args", ...locals].join(", ")};
      try {
        ${steps.join("\n")}
      } catch (error) {
        return abandon(error, pending);
      }
      run.budget.bytes += text;
      const object = { ${entries.join(", ")} };
      if (leaves !== undefined) leaves.object = object;
      if (calls !== undefined) calls.object = object;
      ${deferred.join("\n")}
      return pending === undefined ? object : whenSettled(run.budget, object, pending);
    };`;
  const link = new Function("runtime", "constants", "fields", code);
  return link(runtime, [...scope.constants.keys()], fields) as ExecuteSelection;
}

/** The values that the code refers to, with the identifiers that they have there. */
class Scope {
  readonly constants = new Map<unknown, string>();

  constant(value: unknown): string {
    if (!this.constants.has(value)) this.constants.set(value, `constant${this.constants.size}`);
    return this.constants.get(value)!;
  }
}

function fieldCode(field: Field, result: string, scope: Scope): string {
  const { definition, shape } = field;
  if (definition === TypeNameMetaFieldDef) {
    return `${result} = ${quote(field.parentType.name)}; text += ${result}.length;`;
  }
  if (field.load) return `${result} = null;`;

  const self = scope.constant(field);
  const path = `(path ??= pathTo(${self}, parent))`;
  const info = `(info ??= run.info(${self}, ${path}))`;
  const ready = shape.kind === "leaf" ? readyTests.get(shape.of.serialize) : undefined;
  const { resolve } = definition;
  const start = ready && resolve && starterOf(resolve);
  const addLate = (group: "leaves" | "calls", ...args: string[]): string => `
    if (${group} === undefined) {
      ${group} = new LateLeaves(run, ${group === "calls"});
      pending = { key: undefined, promise: ${group}.promise, previous: pending };
    }
    ${group}.add(${self}, ${args.join(", ")});
    ${result} = null;`;
  const readyOrLate = `if (${ready}) ${result} = value;
    else if (value instanceof Promise) { ${addLate("leaves", "value", path)} }
    else`;
  // `then` is read here and not in a shared function, where V8 would see every shape of object.
  const completion = `${ready ? readyOrLate : ""}
    ${shape.required ? "" : `if (value == null) ${result} = null; else`} {
      ${result} = complete(run, ${self}, ${self}.shape, value, ${path}, ${typeReadsInfo(field) ? info : "info"});
      if (typeof ${result}?.then === "function") {
        pending = { key: ${self}.key, promise: ${result}, previous: pending };
      }
    }`;
  return `
    path = info = undefined;
    try {
      ${resolveCode(field, start || resolve, info, scope)}
      ${start ? addLate("calls", "value.returned", path, "value") : completion}
    } catch (error) {
      ${result} = run.fail(${self}, ${self}.shape, error, ${path});
    }`;
}

/** Statements that leave the result of `resolve`, or of the default resolver, in `value`. */
function resolveCode(
  field: Field,
  resolve: object | undefined,
  info: string,
  scope: Scope,
): string {
  const { args: declared } = field.definition;
  const traits = resolve && traitsOf(resolve);
  // Arguments can be invalid, so they are coerced even if the resolver ignores them.
  const before =
    declared.length > 0 ? `args = ${scope.constant(field.readArguments)}(run.variables);` : "";
  const args = declared.length > 0 ? "args" : traits ? "noArguments" : "{}";

  if (!resolve) {
    const property = `source[${quote(field.name)}]`;
    return `${before} value = ${property};
      if (typeof value === "function") value = ${property}(${args}, run.context, ${info});`;
  }
  if (traits?.property !== undefined) {
    return `${before} value = source[${quote(traits.property)}];`;
  }
  const call = `${scope.constant(resolve)}(source, ${args}, run.context, ${traits ? "undefined" : info})`;
  return `${before} value = ${call};`;
}

function quote(name: string): string {
  return JSON.stringify(name);
}
