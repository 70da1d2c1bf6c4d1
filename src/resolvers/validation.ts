import { inspect } from "node:util";
import type * as ClassValidator from "class-validator";
import { specifiedScalarTypes } from "graphql";
import { loadedRules } from "./class-validator";
import type { Member } from "../model/declarations";
import type { ArgumentValidation, Resolve, UserFunction } from "../model/user-resolvers";
import { hiddenInput } from "../common/log";
import { isObject } from "../common/instances";
import { andThen, isPromiseLike, type MaybePromise } from "../common/promises";
import {
  InputError,
  issuesOf,
  maxIssues,
  mergeInputErrors,
  schemaPathOf,
  withIssues,
  type InputIssue,
  type InputPath,
} from "./input-errors";
import type { ResolverSettings } from "./settings";
import { reachesSchema, SchemaRun } from "./standard-schemas";

/** Gives the value back, or a promise of it. */
type Check = (value: unknown, ...request: Parameters<Resolve>) => unknown;

let loaded: MaybePromise<typeof ClassValidator> | undefined;

/** It is an optional peer, and takes longer to load than the rest of subgraft. */
function classValidator(): MaybePromise<typeof ClassValidator> {
  return (loaded ??= import("class-validator").then((module) => (loaded = module)));
}

/**
 * Validates the result of `read` as type-graphql does, and then by `@Validate`. Returns `read` itself
 * if there is nothing to validate. `path` is where a client finds the value.
 */
export function withValidation(
  read: Resolve,
  own: ArgumentValidation,
  member: Member,
  path: InputPath,
  settings: ResolverSettings,
): Resolve {
  const check = prepareCheck(own, member, path, settings);
  if (!reachesSchema([member])) {
    if (!check) return read;
    return (root, args, context, info) =>
      check(read(root, args, context, info), root, args, context, info);
  }
  return async (...request) => {
    const value = read(...request);
    const errors: unknown[] = [];
    try {
      await check?.(value, ...request);
    } catch (error) {
      if (!issuesOf(error)) throw error;
      errors.push(error);
    }
    const run = new SchemaRun();
    const output = await run.member(member, value, path);
    if (run.issues.length > 0) errors.push(new InputError(run.issues));
    if (errors.length > 0) throw mergeInputErrors(errors);
    return output;
  };
}

function prepareCheck(
  own: ArgumentValidation,
  { target }: Member,
  path: InputPath,
  { config, library }: ResolverSettings,
): Check | undefined {
  const validateFn = own.validateFn ?? (config.validateFn as UserFunction | undefined);
  if (validateFn)
    return (value, root, args, context, info) =>
      andThen(validateFn(value, own.type(), { root, args, context, info }), () => value);
  const mayHaveRules = target?.scalar
    ? !specifiedScalarTypes.includes(target.scalar)
    : target?.class;
  if (!mayHaveRules || (own.validate ?? config.validate) === false) return undefined;

  const given: ClassValidator.ValidatorOptions = {
    ...asOptions(config.validate),
    ...asOptions(own.validate),
  };
  const options = {
    ...given,
    skipMissingProperties: given.skipMissingProperties !== false,
    forbidUnknownValues: given.forbidUnknownValues === true,
  };
  const check = async (value: object): Promise<object> => {
    const loading = classValidator();
    const { validate } = isPromiseLike(loading) ? await loading : loading;
    const issues: InputIssue[] = [];
    let first: ClassValidator.ValidationError[] | undefined;
    for (const [item, indexes] of itemsOf(value, [])) {
      const errors = await validate(item, options);
      if (errors.length === 0) continue;
      first ??= errors;
      for (const [keys, message] of messagesOf(errors, indexes))
        issues.push({ path: [...path, ...schemaPathOf(target, keys)], message });
      if (issues.length >= maxIssues) break;
    }
    if (!first) return value;
    // They hold the whole input, and may reach a log as the cause of another error.
    Object.defineProperty(first, inspect.custom, { value: () => hiddenInput });
    const error = new library.ArgumentValidationError(first as never);
    if (config.validationErrors === false) delete error.extensions.validationErrors;
    throw withIssues(error, issues);
  };
  // Only these options act on an object that has no rules.
  const isAlwaysNeeded = options.forbidUnknownValues || options.whitelist;
  return (value) => (isObject(value) && (isAlwaysNeeded || loadedRules()) ? check(value) : value);
}

function itemsOf(value: unknown, indexes: InputPath): [object, InputPath][] {
  if (Array.isArray(value)) return value.flatMap((item, at) => itemsOf(item, [...indexes, at]));
  return isObject(value) ? [[value, indexes]] : [];
}

function* messagesOf(
  errors: readonly ClassValidator.ValidationError[],
  keys: InputPath,
): Iterable<[InputPath, string]> {
  for (const { property, constraints = {}, children = [] } of errors) {
    // An item's property is its index as text, and no field's name starts with a digit.
    const own =
      property === undefined
        ? keys
        : [...keys, /^\d+$/.test(property) ? Number(property) : property];
    for (const message of Object.values(constraints)) yield [own, message];
    yield* messagesOf(children, own);
  }
}

function asOptions(setting: unknown): object {
  return isObject(setting) ? setting : {};
}
