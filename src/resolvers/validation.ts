import type * as ClassValidator from "class-validator";
import { specifiedScalarTypes } from "graphql";
import type { Member } from "../model/declarations";
import type { ArgumentValidation, Resolve, UserFunction } from "../model/user-resolvers";
import { isObject } from "../common/instances";
import { andThen, type MaybePromise } from "../common/promises";
import type { ResolverSettings } from "./settings";

let loaded: MaybePromise<typeof ClassValidator> | undefined;

/** It takes longer to load than the rest of subgraft, and many subgraphs have no input to check. */
function classValidator(): MaybePromise<typeof ClassValidator> {
  return (loaded ??= import("class-validator").then((module) => (loaded = module)));
}

/** Whether class-validator could have rules for the argument's values. */
export function holdsInstances({ target }: Member): boolean {
  return target?.scalar
    ? !specifiedScalarTypes.includes(target.scalar)
    : target?.class !== undefined;
}

/**
 * Validates the result of `read`, as type-graphql does. Returns `read` itself if there is nothing
 * to validate.
 */
export function withValidation(
  read: Resolve,
  own: ArgumentValidation,
  mayHaveRules: boolean,
  { config, library }: ResolverSettings,
): Resolve {
  const validateFn = own.validateFn ?? (config.validateFn as UserFunction | undefined);
  if (validateFn) {
    return (root, args, context, info) => {
      const value = read(root, args, context, info);
      return andThen(validateFn(value, own.type(), { root, args, context, info }), () => value);
    };
  }
  if (!mayHaveRules || (own.validate ?? config.validate) === false) return read;

  const given: ClassValidator.ValidatorOptions = {
    ...asOptions(config.validate),
    ...asOptions(own.validate),
  };
  const options = {
    ...given,
    skipMissingProperties: given.skipMissingProperties !== false,
    forbidUnknownValues: given.forbidUnknownValues === true,
  };
  const check = async (value: object): Promise<unknown> => {
    const { validate } = await classValidator();
    for (const item of Array.isArray(value) ? value.flat(Infinity).filter(isObject) : [value]) {
      const errors = await validate(item, options);
      if (errors.length > 0) throw new library.ArgumentValidationError(errors);
    }
    return value;
  };
  return (root, args, context, info) => {
    const value = read(root, args, context, info);
    return isObject(value) ? check(value) : value;
  };
}

function asOptions(setting: unknown): object {
  return isObject(setting) ? setting : {};
}
