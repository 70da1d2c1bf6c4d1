import {
  GraphQLBoolean,
  GraphQLFloat,
  GraphQLID,
  GraphQLInt,
  GraphQLString,
  TypeNameMetaFieldDef,
} from "graphql";
import { defineValue } from "../common/instances";
import { starterOf } from "../resolvers/middleware-call";
import { traitsOf } from "../resolvers/traits";
import { complete, completeCall, typeReadsInfo } from "./complete";
import { defer } from "./deferred";
import { interpretSelection, keyBytes } from "./interpret";
import { Pending } from "./pending";
import type { FieldPlan, SelectionPlan } from "./plan";
import { pathTo } from "./run";

const noArguments = Object.freeze({});
const runtime = {
  complete,
  completeCall,
  defer,
  defineValue,
  interpretSelection,
  noArguments,
  pathTo,
  Pending,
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

const interpretUnlessObject = `if (typeof source !== "object" || source === null) {
  return interpretSelection(run, fields, source, parent);
}`;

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
 * Writes one function for a selection, so that V8 sees one shape at each property that it reads.
 * Only names enter the code, and only through `quote`. Everything else, the operation's literals
 * included, is passed in as a constant. The response object comes from a constructor: after a few
 * large results, V8 would allocate all those of a literal as long-lived.
 */
export function generateSelection(fields: readonly FieldPlan[]): SelectionPlan["execute"] {
  const scope = new Scope();
  const steps = fields.map((field, index) => fieldCode(field, `result${index}`, scope));
  const locals = fields.map((_, index) => `result${index}`);
  // Assigning to a name such as "__proto__" would reach what Object.prototype has under it.
  const assignments = fields.map(({ key }, index) =>
    key in Object.prototype
      ? `defineValue(this, ${quote(key)}, result${index});`
      : `this[${quote(key)}] = result${index};`,
  );
  const deferred = fields
    .filter((field) => field.load)
    .map((field) => `defer(run, ${scope.constant(field)}, source, object, parent);`);
  const code = `"use strict";
    const { ${Object.keys(runtime).join(", ")} } = runtime;
    const [${[...scope.constants.values()].join(", ")}] = constants;
    function ResponseObject(${locals.join(", ")}) { ${assignments.join(" ")} }
    ResponseObject.prototype = Object.prototype;
    return function executeSelection(run, source, parent) {
      ${fields.some(readsProperty) ? interpretUnlessObject : ""}
      run.budget.spend(${fields.length}, ${keyBytes(fields)});
      let text = 0, ${["pending", "value", "path", "info", "args", ...locals].join(", ")};
      try {
        ${steps.join("\n")}
      } catch (error) {
        if (pending !== undefined) return pending.abandon(error);
        throw error;
      }
      run.budget.bytes += text;
      const object = new ResponseObject(${locals.join(", ")});
      ${deferred.join("\n")}
      return pending === undefined ? object : pending.fill(object);
    };`;
  const link = new Function("runtime", "constants", "fields", code);
  return link(runtime, [...scope.constants.keys()], fields) as SelectionPlan["execute"];
}

function readsProperty({ definition: { resolve } }: FieldPlan): boolean {
  return !resolve || traitsOf(resolve)?.property !== undefined;
}

/** The values that the code refers to, with the identifiers that they have there. */
class Scope {
  readonly constants = new Map<unknown, string>();

  constant(value: unknown): string {
    if (!this.constants.has(value)) this.constants.set(value, `constant${this.constants.size}`);
    return this.constants.get(value)!;
  }
}

function fieldCode(field: FieldPlan, result: string, scope: Scope): string {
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
  const addPart = `(pending ??= Pending.forObject(run)).addPart(${self}.key, ${result});`;
  const completion = `${ready ? `if (${ready}) ${result} = value; else` : ""}
    ${shape.required ? "" : `if (value == null) ${result} = null; else`} {
      ${result} = complete(run, ${self}, ${self}.shape, value, ${path}, ${typeReadsInfo(field) ? info : "info"});
      if (${result} instanceof Pending) ${addPart}
    }`;
  return `
    path = info = undefined;
    try {
      ${resolveCode(field, start || resolve, info, scope)}
      ${start ? `${result} = completeCall(run, ${self}, value, ${path}); ${addPart}` : completion}
    } catch (error) {
      ${result} = run.fail(${self}, ${self}.shape, error, ${path});
    }`;
}

/** Statements that leave the result of `resolve`, or of the default resolver, in `value`. */
function resolveCode(
  field: FieldPlan,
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
